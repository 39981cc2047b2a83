#include sphere
uniform vec3 tint;

void main() {
    Hit hit = cast_at(point / radius);
    if (hit.cover <= 0.0) discard;
    gl_FragColor = vec4(tint, 1.0) * hit.cover;
    gl_FragDepth = depth_at(hit.range * radius);
}
