// Marches one cone for a block of rays. Its depth is how far they all may go without meeting the set.
#include julia

void main() {
    Ray ray = this_ray(reach + pixel * length(eye));
    float t = first_step(ray);
    int steps = 0;
    bool clear;
    do {
        float gap = estimate(ray.middle + ray.direction * t).x;
        float radius = 0.5 * pixel * (ray.along + t);
        clear = gap > radius;
        t += clear ? stride(gap - 0.5 * radius) : 0.0;
    } while (clear && t < ray.chord && ++steps < 48);
    if (t >= ray.chord) discard;
    gl_FragDepth = depth_at((ray.along + t) * scale);
}
