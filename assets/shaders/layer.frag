// Lays a picture that was drawn apart, perhaps smaller, into the view with its own depth.
uniform sampler2D picture, depths;
uniform vec4 viewport;

void main() {
    vec2 uv = (gl_FragCoord.xy - viewport.xy) / viewport.zw;
    gl_FragColor = texture2D(picture, uv);
#ifdef DEPTH
    gl_FragDepth = texture2D(depths, uv).r;
#endif
}
