// A mesh of unit size, drawn `size` large about the origin of the modelview stack.
uniform float size;
varying vec3 point, normal;
varying vec4 color;
varying vec2 uv;

void main() {
    point = gl_Vertex.xyz * size;
    normal = gl_Normal;
    color = gl_Color;
    uv = gl_MultiTexCoord0.xy;
    gl_Position = gl_ModelViewProjectionMatrix * vec4(point, 1.0);
}
