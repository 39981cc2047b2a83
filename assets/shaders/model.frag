#include model
#include studio
uniform sampler2D picture, glow, pbr_texture;
uniform vec4 tint;
uniform vec3 emission, pbr;
uniform float cutoff;
varying vec3 ray, normal;
varying vec4 color;
varying vec2 uv;
varying float light;
#ifdef OTHER_UV
varying vec4 other_uv;  // the emission's, and the pbr's
#else
#define other_uv uv.xyxy
#endif

void main() {
    vec4 base = tint;
#ifdef COLORS
    base *= color;
#endif
#ifdef TEXTURE
    base *= texture2D(picture, uv);
#endif

    vec3 own = emission;
#ifdef GLOW
    own *= texture2D(glow, other_uv.xy).rgb;
#endif
#ifdef FLAT
    vec3 outward = cross(normalize(dFdx(ray)), normalize(dFdy(ray)));
#else
    vec3 outward = normal;
#endif

#ifdef STUDIO
    vec3 finished = pbr;
#ifdef PBR_TEXTURE
    vec3 factors = texture2D(pbr_texture, other_uv.zw).rgb;
    finished.gb *= factors.gb;
#ifdef GLASS_IN_TEXTURE
    finished.r *= factors.r;
#endif
#endif
    vec4 shown = in_studio(base.rgb, own, finished, outward, ray);
#else
#if defined(SMOOTH) && defined(FINE)
    base.rgb *= light;
#elif defined(SMOOTH) || defined(FLAT)
    base.rgb *= brightness(outward, ray);
#endif
#ifdef EMISSION
    base.rgb = sqrt(base.rgb * base.rgb + own * own);
#endif
    vec4 shown = vec4(base.rgb, 1.0);
#endif

#ifdef MASK
    if (base.a < cutoff) discard;
#endif
#ifdef BLEND
    shown = min(shown, 1.0) * base.a;
#endif
    gl_FragColor = shown;
#ifndef FINE
    gl_FragDepth = depth_of(ray);
#endif
}
