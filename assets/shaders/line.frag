uniform vec3 eye;
uniform float fade;  // nearer than this a line thins out, and does not cut across the view
varying vec3 point, edge;
varying vec4 color;

void main() {
    float range = distance(point, eye);
    float cover = saturate((edge.y - abs(edge.x)) / edge.z);
    gl_FragColor = vec4(color.rgb, 1.0) * color.a * cover * smoothstep(0.3 * fade, fade, range);
#ifdef ON_A_SURFACE  // which must not hide it
    range *= 0.997;
#endif
    gl_FragDepth = depth_at(range);
}
