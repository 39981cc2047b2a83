#include rock
uniform sampler3D grain;
varying vec3 ray, albedo, normal, light, place;

void main() {
#ifdef NEAR
    vec4 fine = texture3D(grain, place) - 0.5;
#ifdef NEAREST
    fine += 0.7 * (texture3D(grain, place * 4.3) - 0.5);
#endif
    vec3 n = normalize(normal - 0.8 * fine.xyz);
    float day = max(dot(n, light), 0.0) * saturate(5.0 * dot(normal, light) + 0.8);
    vec3 shade = SHADE * (1.0 + 0.7 * n.y);
    gl_FragColor = vec4(display(albedo * (1.0 + 0.8 * fine.a) * (SUNLIGHT * day + shade)), 1.0);
#else
    gl_FragColor = vec4(albedo, 1.0);
#endif
#ifdef NEAREST
    gl_FragDepth = depth_of(ray);
#endif
}
