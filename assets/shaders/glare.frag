// The Sun's glare in the eye: a white core in a warm halo.
uniform float size, strength;
varying vec3 point;

void main() {
    float r = length(point / size), rim = saturate(1.0 - r);
    float core = 1.0 / (1.0 + 260.0 * r * r);
    vec3 halo = vec3(1.0, 0.84, 0.62) * 0.95 * rim * rim / (1.0 + 8.0 * r);
    gl_FragColor = vec4((halo + 2.2 * core * core) * strength, 0.0);
}
