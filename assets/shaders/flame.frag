// Light alone, which hides nothing. u runs from the nozzle to the tip.
varying vec3 point, normal;
varying vec2 uv;

void main() {
    float left = saturate(1.0 - uv.x), facing = abs(dot(normalize(normal), normalize(point)));
    vec3 tint = mix(vec3(0.1, 0.25, 1.0), vec3(0.45, 0.8, 1.0), left * left);
    gl_FragColor = vec4(tint * left * saturate(2.0 * facing) * 0.8, 0.0);
    gl_FragDepth = depth_of(point);
}
