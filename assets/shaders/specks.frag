varying vec3 spot;
varying vec4 color;

void main() {
    gl_FragColor = color * saturate(spot.z + 0.4 - distance(gl_FragCoord.xy, spot.xy));
}
