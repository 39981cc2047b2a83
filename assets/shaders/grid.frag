uniform vec3 eye;
uniform float size, spacing;
uniform float width;  // of a line, in pixels
varying vec3 point;

float lines(vec2 at) {
    vec2 pixel = fwidth(at) + 1e-7;
    vec2 line = clamp(1.0 - abs(fract(at + 0.5) - 0.5) / (pixel * width), 0.0, 1.0);
    line *= clamp(1.0 - 5.0 * pixel * width, 0.0, 1.0);
    return max(line.x, line.y);
}

void main() {
    float ink = max(0.55 * lines(point.xz / spacing), lines(point.xz / (10.0 * spacing)));
    float edge = 1.0 - smoothstep(0.5, 1.0, length(point) / size);
    gl_FragColor = mix(vec4(0.04, 0.065, 0.1, 0.85), vec4(0.4, 0.62, 0.8, 1.0), ink) * edge;
    gl_FragDepth = depth_of(point - eye);
}
