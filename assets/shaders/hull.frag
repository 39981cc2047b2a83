// Built things. u and v count panels; alpha is the material, as world/generated/craft.py numbers them.
uniform vec3 eye, sun, tint;
varying vec3 point, normal;
varying vec4 color;
varying vec2 uv;

float is(float material) { return step(abs(color.a - material), 0.5); }

// mod for whole numbers. A GPU multiplies by a rounded 1 / m, which can fall short of a multiple
// of m and give m in place of 0. Half way between two whole numbers that cannot happen.
#define WHOLE_MOD(n, m) (mod((n) + 0.5, m) - 0.5)

// No sine: its last digits differ between drivers.
float scatter(vec2 cell) {
    vec2 mixed = WHOLE_MOD(cell * (cell + cell.yx + 7.0), 61.0);
    return WHOLE_MOD(dot(mixed, vec2(13.0, 29.0)), 17.0) / 17.0;
}

void main() {
    vec3 ray = point - eye, view = normalize(ray), n = normalize(normal);
    vec2 pixel = fwidth(uv) + 1e-5, inside = abs(fract(uv) - 0.5);
    float sharp = saturate(1.4 - 2.0 * max(pixel.x, pixel.y));  // fades what would shimmer
    float chance = mix(0.5, scatter(floor(uv + 0.001)), sharp);
    vec2 seams = clamp((inside - 0.475) / pixel + 0.5, 0.0, 1.0);
    float seam = max(seams.x, seams.y) * sharp;
    vec2 panes = clamp((vec2(0.3, 0.15) - inside) / pixel + 0.5, 0.0, 1.0);
    float pane = mix(0.18, panes.x * panes.y, sharp) * is(1.0);

    vec3 albedo = color.rgb * mix(vec3(1.0), tint, is(5.0)) * (0.84 + 0.3 * chance);
    vec2 rim = inside * inside;
    albedo *= 1.0 - 2.2 * dot(rim, rim) * sharp;  // panels darken towards their edges
    albedo = mix(albedo, mix(albedo * 0.45, vec3(0.3), is(2.0)), seam) * (1.0 - 0.95 * pane);

    float day = max(dot(n, sun), 0.0);
    float gloss = 1.0 / (1.0 + 60.0 * (1.0 - dot(normalize(sun - view), n)));
    vec3 fill = vec3(0.045, 0.062, 0.1) * (1.0 + 0.6 * n.y - 0.7 * dot(n, view));
#ifdef OWN_SHIP
    fill = 1.5 * fill + 0.13 * saturate(0.4 + n.y);  // it is always in view, so never quite dark
#endif
    vec3 light = albedo * (SUNLIGHT * day + fill) + gloss * gloss * day * (0.25 + is(2.0));
    light += pane * vec3(1.9, 1.25, 0.55) * saturate(4.0 * chance - 1.0);
    light = mix(light, color.rgb * mix(vec3(1.0), 2.0 * tint, is(4.0)), is(3.0) + is(4.0));

    gl_FragColor = vec4(display(light), 1.0);
    gl_FragDepth = depth_of(ray);
}
