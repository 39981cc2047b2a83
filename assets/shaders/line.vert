#include ribbon
uniform float size;

void main() {
    ribbon(gl_Vertex.xyz * size, gl_Normal * size);
    color = gl_Color;
}
