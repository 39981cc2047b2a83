uniform sampler2D picture;
varying vec2 uv;

void main() { gl_FragColor = texture2D(picture, uv) + vec4(SPACE, 0.0); }
