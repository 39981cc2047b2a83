// A real planet or moon. Its frame is stretched along y, so that there it is the unit sphere.
#include planet
uniform float squash;   // its polar radius over its equatorial one
uniform float opacity;  // it fades as it becomes a point

#ifdef CASTERS
uniform vec4 caster0, caster1, caster2, caster3;  // the centres and radii of what shades it
uniform vec4 sun_ball;  // the same of the Sun
uniform vec3 umbra;     // the light that is left there

// The area of a unit disc beyond a line.
float segment(float height) {
    height = clamp(height, -1.0, 1.0);
    return acos(height) - height * sqrt(1.0 - height * height);
}

// As `covered` in sol/light.py.
float covered(float caster, float apart) {
    apart = clamp(apart, abs(1.0 - caster) + 1e-4, 1.0 + caster);
    float chord = (apart * apart + 1.0 - caster * caster) / (2.0 * apart);
    return saturate((segment(chord) + caster * caster * segment((apart - chord) / caster)) / 3.1416);
}

// The share of the Sun's disc that is seen from a place.
float sunlight_at(vec3 place) {
    vec3 to_sun = sun_ball.xyz - place;
    float sun_size = sun_ball.w / length(to_sun), share = 1.0;
    vec4 casters[4] = vec4[4](caster0, caster1, caster2, caster3);
    for (int n = 0; n < CASTERS; n++) {
        vec3 way = casters[n].xyz - place;
        float apart = length(cross(way, normalize(to_sun))), scale = length(way) * sun_size;
        share *= 1.0 - covered(casters[n].w / scale, apart / scale);
    }
    return share;
}
#endif

// The light that comes back for each unit of sunlight. The map's colour is `map.rgb`.
#if defined(EARTH)
vec3 shade(Hit hit, vec4 map, vec4 fine, float day) {
    vec3 light = map.rgb * (0.11 + 0.8 * map.rgb) * (1.0 + 0.5 * fine.x) * max(day, 0.0);
    float sea = saturate(14.0 * (map.b - 1.5 * map.r));
    float glint = dot(hit.ray, sun) + 2.0 * hit.chord * day;  // of the mirrored ray with the sun
    glint = 1.0 / (1.0 + 45.0 * max(1.0 - glint, 0.0));
    light += vec3(0.42, 0.38, 0.3) * glint * glint * sea * saturate(4.0 * day);

    float cloud = saturate(3.4 * (map.a + 0.12 * fine.a - 0.525));
    cloud *= cloud * (3.0 - 2.0 * cloud);
    vec3 dusk = mix(vec3(1.0, 0.5, 0.3), vec3(1.0, 1.04, 1.12), saturate(4.0 * day));
    dusk *= 0.1 + 1.3 * map.a - 0.22 * dot(fine.xyz, sun);
    return mix(light, dusk * max(day + 0.04, 0.0), 0.95 * cloud);
}
#elif defined(GROUND)
vec3 shade(Hit hit, vec4 map, vec4 fine, float day) {
    float eastward = sun.x * hit.normal.z - sun.z * hit.normal.x;
    float lit = max(day + 1.5 * (map.a - 0.5) * eastward - 0.4 * dot(fine.xyz, sun), 0.0);
    // Dust throws light straight back, so a full moon is bright out to its rim.
    lit *= 0.4 + 0.8 / (lit + hit.chord + 0.12);
    return map.rgb * map.rgb * (0.76 + 0.15 * fine.a) * lit * saturate(9.0 * day + 0.6);
}
#else
vec3 shade(Hit hit, vec4 map, vec4 fine, float day) {
    float lit = max(day, 0.0) * smoothstep(-0.15, 0.25, day) * (0.5 + 0.3 * hit.chord);
    return map.rgb * map.rgb * lit * (1.0 + 0.1 * fine.a);
}
#endif

void main() {
#ifdef DISC
    Hit hit = cast_at_disc(point / radius, pixel);
#else
    Hit hit = cast_at(point / radius);
#endif
    vec3 place = hit.normal, upward = vec3(place.x, place.y / squash, place.z);
#ifdef FLATTENED
    hit.normal = normalize(upward);
#endif
    float day = dot(hit.normal, sun), sunlight = 1.0;
    vec4 map = textureCube(surface, upward);
    vec3 light = shade(hit, map, grain_at(hit), day) * 1.45;  // white, as the maps' is
#ifdef RINGS
    light *= past_rings(place, vec3(sun.x, sun.y / squash, sun.z));
#endif
#ifdef CASTERS
    sunlight = sunlight_at(vec3(place.x, place.y * squash, place.z));
    light *= sunlight + umbra;
#endif
    light += map.rgb * map.rgb * 0.004;  // so that the night side is not lost

    light *= hit.cover * hit.cover;  // squared, as the screen shows the root
    float haze = 0.0;
#ifdef AIR
    haze = add_air(light, hit, day, sunlight);
#endif
    gl_FragColor = vec4(display(light), max(hit.cover, saturate(2.5 * haze))) * opacity;
#ifdef DEPTH
    gl_FragDepth = hit.cover < 0.5 ? 1.0 : depth_at(hit.range * radius);
#endif
}
