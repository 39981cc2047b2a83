uniform vec3 eye, sun;  // in the planet's own frame, in radii
uniform float radius, opacity;
uniform vec2 rings;
uniform sampler1D ring_profile;
varying vec3 point;

void main() {
    vec3 at = point / radius;
    vec4 ring = texture1D(ring_profile, (length(at) - rings.x) / (rings.y - rings.x));
#ifdef HIDE_SKY
    // A star is far brighter than the screen's white, so blending alone would leave it visible.
    gl_FragColor = vec4(0.0, 0.0, 0.0, smoothstep(0.8, 0.9, ring.a) * opacity);
#else
    float sunward = min(dot(at, sun), 0.0);
    float lit = smoothstep(0.975, 1.02, length(at - sun * sunward));  // the planet's shadow
    // From the dark side, only thin parts let the light through.
    float face = eye.y * sun.y > 0.0 ? 0.72 : 0.6 * (1.08 - ring.a);
    vec3 light = ring.rgb * ring.rgb * (SUNLIGHT * face * lit + 0.004);
    gl_FragColor = vec4(display(light), 1.0) * ring.a * opacity;
#endif
    gl_FragDepth = depth_of((at - eye) * radius);
}
