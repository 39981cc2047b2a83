varying vec4 spot, color;

void main() {
    gl_FragColor = color * saturate(spot.z + 0.5 - distance(gl_FragCoord.xy, spot.xy));
    gl_FragDepth = spot.w;
}
