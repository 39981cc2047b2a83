varying vec3 spot;
varying vec4 color;

void main() {
    if (distance(gl_FragCoord.xy, spot.xy) > spot.z) discard;
    gl_FragColor = color;
}
