// Ray-marches a Julia set. With SMOOTH, a ray that only just misses is partly covered.
#include julia
uniform vec3 sun, tint;
#ifdef SMOOTH
uniform sampler2D depths;  // how far the rays may go unhindered, from julia_cones.frag
uniform vec4 viewport;
// Estimates, in pixels. From HIT to FRINGE the cover falls to none. Out to RIM there is still a
// depth, so that the outline stays smooth where it is enlarged and laid before another body.
const float HIT = 0.15, FRINGE = 0.58, RIM = 1.2;
const int LAYERS = 2;  // a near miss, and what lies behind it
#else
const float HIT = 0.3, FRINGE = 0.3001, RIM = FRINGE;
const int LAYERS = 1;
#endif

vec3 shade(Ray ray, float t, bool cut_open) {
    vec3 at = ray.middle + ray.direction * t, found = estimate(at);
    float range = ray.along + t;
    vec2 step_ = vec2(2.0 * max(0.3 * pixel * range, 2e-6) + 2e-5, 0.0);
    vec3 slope = vec3(estimate(at + step_.xyy).x, estimate(at + step_.yxy).x, estimate(at + step_.yyx).x);
    vec3 normal = normalize(slope - found.x - ray.direction * 1e-12);

    // Ambient occlusion: a little way out along the normal, how much nearer is other surface?
    float wide = min(0.11, 0.12 * range + 0.002);
    float open = saturate(estimate(at + normal * wide).x / (0.45 * wide));
    open *= 0.35 + 0.65 * saturate(estimate(at + normal * 0.25 * wide).x / (0.11 * wide));
    float lit = saturate(estimate(at + normal * 0.1 * wide + sun * wide).x / (0.12 * wide));

    vec3 albedo = mix(tint, vec3(0.03, 0.035, 0.15) + 0.08 * tint, smoothstep(0.0, 0.55, 0.75 - sqrt(found.z) * 1.5));
    albedo = mix(albedo, vec3(0.9, 0.85, 0.75), 0.3 * smoothstep(0.6, 1.0, sqrt(found.y)));
    float day = max(dot(normal, sun), 0.0) * lit, facing = saturate(-dot(normal, ray.direction));
    float gloss = 1.0 / (1.0 + 70.0 * (1.0 - dot(normalize(sun - ray.direction), normal)));
    float rim = (1.0 - facing) * (1.0 - facing) * (1.0 - facing);
    vec3 fill = vec3(0.1, 0.13, 0.2) * (1.0 + 0.5 * normal.y) + 0.3 * facing;
    vec3 light = albedo * (SUNLIGHT * day * (0.3 + 0.6 * open) + fill * (0.06 + open));
    light += gloss * gloss * day * 0.7 + vec3(0.1, 0.16, 0.3) * rim * open;
    // A camera within the solid sees it cut open just ahead, veined by the orbits.
    return display(cut_open ? albedo * (0.1 + 0.05 * sin(900.0 * sqrt(found.y))) : light);
}

void main() {
#ifdef SMOOTH
    Ray ray = this_ray(reach + 2.0 * pixel * length(eye));
    float clear = distance_at(texture2D(depths, gl_FragCoord.xy / viewport.zw).r) / scale;
#else
    Ray ray = this_ray(reach);
    float clear = 0.0;
#endif
    float first = first_step(ray), t = max(first, clear - ray.along), depth = 1.0;
    // The loops test at their ends: a software renderer runs a body once more after a failed test.
    vec4 color = vec4(0.0);
    int layer = 0, steps = 0;
    do {
        // Go on to a hit, or past a near miss. `least` is the smallest estimate, in pixels.
        float least = RIM, closest = t, pixels = 1e9, went = 0.0;
        bool last = ++layer == LAYERS, done;
        do {
            float gap = estimate(ray.middle + ray.direction * t).x, before = pixels;
            float width = max(pixel * (ray.along + t), 2e-6 / 0.3), back = 0.0;
            pixels = ++steps < 160 ? gap / width : 0.0;
#ifdef SMOOTH
            // Most steps are spent creeping up to the surface. So each goes part of a pixel too
            // far, and a hit is put back to where the estimate crossed HIT.
            float inside = max(pixels, -0.3);
            back = went * saturate((HIT - inside) / max(before - inside, 1e-6));
            went = stride(gap) + min(2.0 * gap, 0.7 * width);
#else
            went = stride(gap);
#endif
            bool closer = pixels < least && t < ray.chord;
            closest = closer ? t - back : closest;
            least = closer ? pixels : least;
            t += went;
            done = least <= HIT || t >= ray.chord || (!last && least < FRINGE && pixels > FRINGE);
        } while (!done);
        if (least < RIM) {
            float cover = saturate((FRINGE - least) / (FRINGE - HIT));
            vec3 seen = shade(ray, closest, closest == first && least < 0.0);
            color += vec4(seen, 1.0) * cover * (1.0 - color.a);
            depth = min(depth, depth_at((ray.along + closest) * scale));
        }
    } while (layer < LAYERS && t < ray.chord && color.a < 1.0);
    if (depth == 1.0) discard;
    gl_FragColor = color;
    gl_FragDepth = depth;
}
