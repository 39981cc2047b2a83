#include planet

#if defined(OCEAN)
// The map: the root of the height (0.5 at the coast), cloud, moisture, and the slope eastward.
vec3 shade(Hit hit, vec4 map, vec4 fine, float day) {
    float level = 2.0 * map.r - 1.0;
    float height = level * abs(level) + 0.035 * fine.a;
    float latitude = abs(hit.normal.y), wet = map.b + 0.12 * fine.a;
    float land = saturate(0.5 + height * (90.0 + 300.0 * near));

    vec3 sea = mix(vec3(0.004, 0.022, 0.085), vec3(0.012, 0.13, 0.2), saturate(1.0 + 11.0 * height));
    vec3 ground = mix(vec3(0.42, 0.29, 0.14), vec3(0.11, 0.15, 0.04), saturate(6.0 * wet - 2.0));
    ground = mix(ground, vec3(0.025, 0.07, 0.022), saturate(5.0 * wet - 2.7));
    ground = mix(ground, vec3(0.19, 0.15, 0.12), saturate(4.0 * height - 1.1));
    float ice = saturate(30.0 * (latitude + 0.2 * max(height, -0.1) + 0.12 * wet - 1.01));
    ice = max(ice, saturate(9.0 * height - 6.8));
    vec3 albedo = mix(mix(sea, ground, land), vec3(0.74, 0.79, 0.85), ice);

    float eastward = sun.x * hit.normal.z - sun.z * hit.normal.x;
    float relief = (1.6 * (map.a - 0.5) * eastward - 0.45 * dot(fine.xyz, sun)) * land;
    vec3 light = albedo * max(day + relief * saturate(6.0 * day + 0.5), 0.0);
    float glint = max(dot(normalize(sun - hit.ray), hit.normal), 0.0);
    glint = 1.0 / (1.0 + 170.0 * (1.0 - glint));
    light += vec3(0.42, 0.38, 0.3) * glint * glint * (1.0 - max(land, ice)) * saturate(4.0 * day);

    float towns = saturate(34.0 * abs(map.a - 0.5 + 0.1 * fine.x) - 1.5) * saturate(1.0 - 7.0 * height);
    light += vec3(0.5, 0.25, 0.06) * towns * land * (1.0 - ice) * saturate(-8.0 * day);

    float cloud = saturate(3.4 * (map.g + 0.12 * fine.a - 0.525));
    cloud *= cloud * (3.0 - 2.0 * cloud);
    vec3 dusk = mix(vec3(1.0, 0.5, 0.3), vec3(1.0, 1.04, 1.12), saturate(4.0 * day));
    dusk *= 0.1 + 1.3 * map.g - 0.22 * dot(fine.xyz, sun);
    return mix(light, dusk * max(day + 0.04, 0.0), 0.95 * cloud) + (albedo + 0.4 * cloud) * 0.007;
}
#elif defined(MAPPED)
// The map is a user's picture.
vec3 shade(Hit hit, vec4 map, vec4 fine, float day) {
    return map.rgb * map.rgb * (0.9 * max(day, 0.0) + 0.012);
}
#elif defined(BANDED)
// The map is the colour.
vec3 shade(Hit hit, vec4 map, vec4 fine, float day) {
    float lit = max(day, 0.0) * smoothstep(-0.15, 0.25, day) * (0.62 + 0.3 * hit.chord);
    return map.rgb * map.rgb * (lit * (1.0 + 0.22 * fine.a) + 0.005);
}
#else
// The map: how the normal leans, and the tone of the ground.
vec3 shade(Hit hit, vec4 map, vec4 fine, float day) {
    float tone = map.a + 0.1 * fine.a;
#ifdef DESERT
    vec3 albedo = mix(vec3(0.07, 0.035, 0.025), vec3(0.46, 0.17, 0.06), saturate(3.3 * tone - 0.5));
    albedo = mix(albedo, vec3(0.62, 0.36, 0.17), saturate(4.0 * tone - 1.8));
    albedo = mix(albedo, vec3(0.8), saturate(7.0 * tone - 5.7));
#else
    vec3 albedo = mix(vec3(0.7, 0.74, 0.84), vec3(1.0, 0.95, 0.88), tone) * (tone * tone + 0.05);
#endif
    vec3 normal = normalize(hit.normal + (map.rgb - 0.5) * 1.9 - 0.5 * fine.xyz);
    float lit = max(dot(normal, sun), 0.0) + 0.09 * saturate(day);  // and light from nearby ground
    return albedo * (lit * saturate(9.0 * day + 0.7) + 0.008);
}
#endif

void main() {
    Hit hit = cast_at(point / radius);
    float day = dot(hit.normal, sun);

    vec4 fine = grain_at(hit);
    vec3 light = shade(hit, textureCube(surface, hit.normal), fine, day) * SUNLIGHT;

#ifdef RINGS
    light *= past_rings(hit.normal, sun);
#endif

    light *= hit.cover * hit.cover;  // squared, as the screen shows the root
    float haze = 0.0;
#ifdef AIR
    haze = add_air(light, hit, day, 1.0);
#endif
    gl_FragColor = vec4(display(light), max(hit.cover, saturate(2.5 * haze)));
    // The halo lies well behind, so that it does not hide rings that are drawn later.
    gl_FragDepth = depth_at((hit.range + (hit.cover < 0.5 ? rings.y : 0.0)) * radius);
}
