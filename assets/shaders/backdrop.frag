uniform vec3 ceiling;
varying vec3 point;

void main() {
    float height = smoothstep(-0.95, 0.35, dot(normalize(point), ceiling));
    gl_FragColor = vec4(mix(vec3(0.25, 0.255, 0.265), vec3(0.39, 0.395, 0.41), height), 1.0);
}
