// The studio's light, which is linear: a pale room, and three round lamps of some size.
uniform vec3 ceiling, key, fill, rim;  // the direction of each

// What a lamp adds to a mirrored ray. Roughness spreads it, and keeps its sum.
float lamp(vec3 mirrored, vec3 direction, float size, float spread) {
    float width = size + spread, off = (1.0 - dot(mirrored, direction)) / width;
    return size / (width * (1.0 + off * off * off));
}

// The light that a surface of some roughness mirrors.
float mirrored_light(vec3 mirrored, float roughness) {
    float blur = roughness * roughness, spread = 1.2 * blur * blur;
    float height = dot(mirrored, ceiling), edge = 0.06 + 1.6 * blur;
    float room = mix(0.3 + 0.17 * height, 0.8 - 0.4 * height, smoothstep(-edge, edge, height + 0.1));
    return room + 15.0 * lamp(mirrored, key, 0.022, spread) + 2.5 * lamp(mirrored, fill, 0.04, spread)
        + 4.0 * lamp(mirrored, rim, 0.03, spread);
}

// The light that falls on a matt surface. A little comes from the eye, so that no side is dull.
float matt_light(vec3 normal, float facing) {
    vec3 lamps = max(normal * mat3(key, fill, rim), 0.0);
    return 0.15 + 0.06 * dot(normal, ceiling) + 0.18 * facing + dot(lamps, vec3(0.76, 0.14, 0.3));
}

// The colour on the screen, and how much it hides. `pbr` is glass, roughness and metal.
vec4 in_studio(vec3 color, vec3 own_light, vec3 pbr, vec3 normal, vec3 ray) {
    ray = normalize(ray);
    normal *= inversesqrt(dot(normal, normal) + 1e-30);
    float along = dot(normal, ray), facing = abs(along);
    vec3 mirrored = ray - 2.0 * along * normal;
    normal *= along > 0.2 ? -1.0 : 1.0;  // it is seen from behind
    float glass = pbr.r * (1.0 - pbr.b), roughness = pbr.g, metal = pbr.b;

    // Schlick's formula: every smooth surface is a mirror at a grazing angle.
    color *= color;
    float grazing = 1.0 - facing;
    grazing *= grazing * grazing * grazing * grazing * (1.0 - roughness);
    vec3 mirror = mix(mix(vec3(0.04), color, metal), vec3(1.0), grazing);
    float light = mirrored_light(mirrored, roughness);
    // Where no lamp shows, metal mostly mirrors itself, and so takes on its own hue twice.
    vec3 hue = color / (max(color.r, max(color.g, color.b)) + 1e-6);
    vec3 shine = mirror * light * mix(vec3(1.0), hue, metal * saturate(1.05 - 0.4 * light));
    vec3 matt = color * (1.0 - metal) * matt_light(normal, facing);

    float hidden = 1.0;
#ifdef GLASS
    // Glass does not bend the light here. Its tint and its roughness veil what is behind it.
    float clear = glass * mix(0.3, 1.0, min(color.r, min(color.g, color.b))) * (1.0 - 0.25 * roughness);
    hidden = saturate(1.0 - clear + mirror.g + 0.8 * shine.g);
    matt *= 1.0 - clear;
#endif
    return vec4(display((matt + shine) / hidden + own_light * own_light) * hidden, hidden);
}
