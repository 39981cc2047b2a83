// A rock's colour comes from its tumbling axis, which is random and which every level knows.
vec3 rock_color(vec3 axis) {
    return mix(vec3(0.23, 0.22, 0.22), vec3(0.36, 0.26, 0.18), axis.x * axis.x) * (1.0 + 0.3 * axis.y);
}

const vec3 SHADE = vec3(0.035, 0.045, 0.07);
