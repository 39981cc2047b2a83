// What the planets of a scene file and the real ones have in common.
#include sphere
uniform samplerCube surface;
uniform vec3 sun;
uniform vec3 air;  // the atmosphere's colour
uniform sampler3D grain;
uniform float pixel;  // radians
uniform float near;   // from 0 to 1 as the grain comes in
uniform sampler1D ring_profile;
uniform vec2 rings;

// Relief finer than the map's: its gradient, and then its height.
vec4 grain_at(Hit hit) {
    vec4 fine = vec4(0.0);
#ifdef NEAR
    // Each scale of grain fades out before its cells are smaller than a pixel.
    float footprint = pixel * hit.range / (hit.chord + 0.05);
    fine = (texture3D(grain, hit.normal * 9.0) - 0.5) * saturate(1.3 - 330.0 * footprint);
    fine += (texture3D(grain, hit.normal * 47.0) - 0.5) * saturate(0.8 - 1100.0 * footprint);
    fine *= near;
#endif
    return fine;
}

// The share of the sunlight that the rings let through to a place.
float past_rings(vec3 place, vec3 sunward) {
    float way = -place.y / (sunward.y + 1e-6);
    float across = (length(place.xz + sunward.xz * way) - rings.x) / (rings.y - rings.x);
    // With the sun near the rings' plane, one pixel spans all the rings and much space beside them.
    // The texture then gives the rings' mean, so only the share of the pixel on the rings counts.
    float reach = 0.5 * fwidth(across) + 1e-4;
    float share = saturate((min(across + reach, 1.0) - max(across - reach, 0.0)) / (2.0 * reach));
    share = mix(share, 1.0, smoothstep(0.1, 0.17, abs(sunward.y)));  // only while the sun is low
    return 1.0 - 0.85 * texture1D(ring_profile, across).a * share * step(0.0, way);
}

// Lays the air over the light of the ground, and gives how much it hides.
// Air thins out with height, and a ray that grazes the ground passes through the most of it.
float add_air(inout vec3 light, Hit hit, float day, float sunlight) {
    float thin = saturate(1.0 - (hit.miss - 1.0) / (SHELL - 1.0));
    thin *= thin;
    float haze = thin * thin * 0.06;
    haze /= haze + hit.chord * (0.55 + 1.1 * hit.chord) + 0.035;
    float ahead = max(dot(hit.ray, sun), 0.0), lit = saturate(1.35 * day + 0.36);
    ahead *= ahead * ahead;
    vec3 sky = mix(air.bgr * 0.7, air, saturate(4.0 * day + 1.0)) + 0.5 * haze * haze;
    light = mix(light, sky * lit * lit * (1.5 + 9.0 * ahead * ahead) * sunlight, haze);
    return haze;
}
