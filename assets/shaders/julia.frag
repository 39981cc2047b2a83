// A quaternion Julia set, ray-marched. A vec4 here is (w, x, y, z): the real part comes first.
uniform vec3 eye, sun, tint;  // eye in quaternion units, from the set's centre
uniform vec4 c;
uniform float slice, bailout, scale, reach;
uniform float pixel;  // radians
uniform int iterations;
varying vec3 point;

vec4 times(vec4 a, vec4 b) {
    return vec4(a.x * b.x - dot(a.yzw, b.yzw), a.x * b.yzw + b.x * a.yzw + cross(a.yzw, b.yzw));
}

vec4 square(vec4 a) { return vec4(a.x * a.x - dot(a.yzw, a.yzw), 2.0 * a.x * a.yzw); }

// x: about how far `at` is from the points that stay under the bailout, negative among them.
// y, z: how near the orbit comes to the centre and to the real axis, for colour.
vec3 estimate(vec3 at) {
#ifdef LAMBDA
    const vec4 centre = vec4(0.5, 0.0, 0.0, 0.0);
    float gain = dot(c, c);
#else
    const vec4 centre = vec4(0.0);
    const float gain = 1.0;
#endif
    vec4 x = vec4(at, slice) + centre;
    float slope = 1.0, left = float(iterations), size = dot(x, x);  // slope and size squared
    vec2 nearest = vec2(100.0);
    for (int n = 0; n < iterations && size < bailout * bailout; n++) {
        float from_centre = dot(x - centre, x - centre);
        slope = clamp(slope * 4.0 * gain * from_centre, 1e-20, 1e30);
#ifdef LAMBDA
        x = times(c, x - square(x));
#else
        x = square(x) - c;
#endif
        size = dot(x, x);
        nearest = min(nearest, vec2(from_centre, dot(x.yzw, x.yzw)));
        left -= 1.0;
    }
    // log |x| doubles with each iteration, so the bailout's level is halved for each one left.
    float weight = max(gain, 0.5);
    float level = log(size * weight + 1e-30) - log(bailout * bailout * weight) * exp2(-left);
    return vec3(0.25 * level * sqrt(size / slope) - 1e-30, nearest);
}

void main() {
    vec3 ray = normalize(point / scale - eye);
    // March from where the ray passes nearest to the centre: from far off the eye has few digits.
    vec3 middle = point / scale - ray * dot(point / scale, ray);
    float along = dot(middle - eye, ray);
    float chord = sqrt(max(reach * reach - dot(middle, middle), 0.0));
    float t = max(-chord, 0.004 - along), gap = 1.0, close = 0.0;
    bool starts_inside = false;
    vec3 found = vec3(1.0);
    for (int n = 0; n < 160 && t < chord && gap > close; n++) {
        t += n == 0 ? 0.0 : min(1.3 * gap, 0.2 * reach);
        found = estimate(middle + ray * t);
        gap = found.x;
        starts_inside = n == 0 && gap < 0.0;
        close = max(0.3 * pixel * (along + t), 2e-6);
    }
    if (t >= chord) discard;

    vec3 at = middle + ray * t;
    vec2 step_ = vec2(2.0 * close + 2e-5, 0.0);
    vec3 slope = vec3(estimate(at + step_.xyy).x, estimate(at + step_.yxy).x, estimate(at + step_.yyx).x);
    vec3 normal = normalize(slope - gap - ray * 1e-12);

    // Ambient occlusion: a little way out along the normal, how much nearer is other surface?
    float wide = min(0.11, 0.12 * (along + t) + 0.002);
    float open = saturate(estimate(at + normal * wide).x / (0.45 * wide));
    open *= 0.35 + 0.65 * saturate(estimate(at + normal * 0.25 * wide).x / (0.11 * wide));
    float lit = saturate(estimate(at + normal * 0.1 * wide + sun * wide).x / (0.12 * wide));

    vec3 albedo = mix(tint, vec3(0.03, 0.035, 0.15) + 0.08 * tint, smoothstep(0.0, 0.55, 0.75 - sqrt(found.z) * 1.5));
    albedo = mix(albedo, vec3(0.9, 0.85, 0.75), 0.3 * smoothstep(0.6, 1.0, sqrt(found.y)));
    float day = max(dot(normal, sun), 0.0) * lit, facing = saturate(-dot(normal, ray));
    float gloss = 1.0 / (1.0 + 70.0 * (1.0 - dot(normalize(sun - ray), normal)));
    vec3 fill = vec3(0.1, 0.13, 0.2) * (1.0 + 0.5 * normal.y) + 0.3 * facing;
    vec3 light = albedo * (SUNLIGHT * day * (0.3 + 0.6 * open) + fill * (0.06 + open));
    light += gloss * gloss * day * 0.7 + vec3(0.1, 0.16, 0.3) * pow(1.0 - facing, 3.0) * open;
    // A camera within the solid sees it cut open just ahead, veined by the orbits.
    if (starts_inside) light = albedo * (0.1 + 0.05 * sin(900.0 * sqrt(found.y)));

    gl_FragColor = vec4(display(light), 1.0);
    gl_FragDepth = depth_at((along + t) * scale);
}
