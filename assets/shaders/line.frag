uniform vec3 eye;
uniform float fade;  // nearer than this a line thins out, and does not cut across the view
varying vec3 point;
varying vec4 color;

void main() {
    float range = distance(point, eye);
    gl_FragColor = vec4(color.rgb, 1.0) * color.a * smoothstep(0.3 * fade, fade, range);
    gl_FragDepth = depth_at(range);
}
