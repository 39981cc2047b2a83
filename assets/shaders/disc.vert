// A mesh in the xy plane, drawn `size` large about the origin and turned to face the eye.
uniform float size;
uniform vec3 toward;
varying vec3 point;

void main() {
    vec3 other = abs(toward.x) < 0.7 ? vec3(1.0, 0.0, 0.0) : vec3(0.0, 1.0, 0.0);
    vec3 across = normalize(cross(other, toward));
    point = (across * gl_Vertex.x + cross(toward, across) * gl_Vertex.y) * size;
    gl_Position = gl_ModelViewProjectionMatrix * vec4(point, 1.0);
}
