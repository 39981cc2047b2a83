// Lays the picture of a cloud into the view. Both have the same pixels.
uniform sampler2D picture, depths;
uniform vec4 viewport;

void main() {
    vec2 uv = (gl_FragCoord.xy - viewport.xy) / viewport.zw;
    vec4 color = texture2D(picture, uv);
    if (color.a < 0.5) discard;
    gl_FragColor = color;
    gl_FragDepth = texture2D(depths, uv).r;
}
