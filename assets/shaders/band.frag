uniform sampler2D picture;
varying vec2 uv;

void main() {
    vec4 color = texture2D(picture, uv);
#ifdef MARGIN  // this much is left out along both long edges, so the light must fade before it
    color.rgb *= saturate((0.5 - MARGIN - abs(uv.y - 0.5)) / (0.5 * MARGIN));
#endif
    gl_FragColor = color + vec4(SPACE, 0.0);
}
