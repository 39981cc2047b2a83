#include model
uniform sampler2D picture, glow;
uniform vec4 tint;
uniform vec3 emission;
uniform float cutoff;
varying vec3 ray, normal;
varying vec4 color;
varying vec2 uv;
varying float light;

void main() {
    vec4 base = tint;
#ifdef COLORS
    base *= color;
#endif
#ifdef TEXTURE
    base *= texture2D(picture, uv);
#endif

#if defined(FLAT)
    base.rgb *= brightness(cross(normalize(dFdx(ray)), normalize(dFdy(ray))), ray);
#elif defined(SMOOTH) && defined(FINE)
    base.rgb *= light;
#elif defined(SMOOTH)
    base.rgb *= brightness(normal, ray);
#endif

#ifdef EMISSION
    vec3 own = emission;
#ifdef GLOW
    own *= texture2D(glow, uv).rgb;
#endif
    base.rgb = sqrt(base.rgb * base.rgb + own * own);
#endif

#ifdef MASK
    if (base.a < cutoff) discard;
#endif
#ifdef BLEND
    gl_FragColor = vec4(min(base.rgb, 1.0) * base.a, base.a);
#else
    gl_FragColor = vec4(base.rgb, 1.0);
#endif
#ifndef FINE
    gl_FragDepth = depth_of(ray);
#endif
}
