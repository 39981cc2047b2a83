// The atlas holds ink and, in alpha, its shadow. For a line, normal is (across, half its width).
uniform sampler2D picture;
varying vec3 normal;
varying vec4 color;
varying vec2 uv;

void main() {
    vec4 glyph = texture2D(picture, uv);
    float cover = color.a * saturate(normal.y + 0.5 - abs(normal.x));
    gl_FragColor = vec4(color.rgb * glyph.r, glyph.a) * cover;
}
