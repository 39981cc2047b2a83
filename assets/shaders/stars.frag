// A round spot measured from the star's exact centre, so that every rasteriser draws it alike.
varying vec4 spot;
varying vec4 color;
uniform float opacity;  // of a planet

void main() {
    vec2 off = gl_FragCoord.xy - spot.xy;
    float r2 = dot(off, off), fall = 1.0 + 0.42 * r2 * spot.z;
    float light = color.a / (fall * fall * fall) * saturate(1.0 - r2 * spot.w);
    gl_FragColor = vec4(color.rgb * light, 0.0);
#ifdef PLANET
    gl_FragColor = min(gl_FragColor, 1.0) * opacity;
#endif
}
