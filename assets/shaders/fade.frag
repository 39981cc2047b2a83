// A picture of the whole view, stored top row first, laid over it.
uniform sampler2D picture;
uniform float opacity;
varying vec3 point;

void main() {
    gl_FragColor = vec4(texture2D(picture, 0.5 + vec2(0.5, -0.5) * point.xy).rgb, 1.0) * opacity;
}
