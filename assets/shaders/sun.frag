#include sphere
uniform vec3 tint;
uniform sampler3D grain;

void main() {
    Hit hit = cast_at(point / radius);
    float out_ = max(hit.miss - 1.0, 0.0), fade = saturate(1.0 - hit.miss / GLOW);
    float inner = exp(-2.6 * out_), outer = 0.62 * fade * fade / (1.0 + 0.75 * out_);
    vec3 disc = mix(tint * vec3(1.15, 1.0, 0.8), vec3(1.12, 1.08, 1.0), sqrt(hit.chord));
#ifdef NEAR
    // Grain on the disc, and streamers in the glow, which looks up the same place as the limb.
    float near = saturate(3.0 - length(eye) / 4.0);
    // The streamers keep within 32 texels: softpipe filters wrongly across its tiles.
    float cells = texture3D(grain, hit.normal * (hit.miss < 1.0 ? 1.7 : 0.24) + 0.25).a - 0.5;
    disc += near * (cells - 0.2) * vec3(0.1, 0.3, 0.6) * hit.chord;
    inner *= 1.0 + near * cells * 2.2 * saturate(4.0 * out_);
#endif
    vec3 glow = tint * (0.55 * inner + outer * vec3(1.0, 0.86, 0.72));
    gl_FragColor = vec4(mix(glow, disc, hit.cover), max(hit.cover, 0.7 * outer));
    gl_FragDepth = depth_at(hit.range * radius);
}
