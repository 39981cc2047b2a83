// Motes in a box that wraps round the camera, each drawn out into a streak.
#include ribbon
uniform vec3 shift, streak;  // in boxes
uniform float size, strength;

void main() {
    vec3 mote = fract(gl_Vertex.xyz - shift) - 0.5;
    float tail = gl_MultiTexCoord0.y;
    ribbon((mote + streak * tail) * size, (mote + streak * (1.0 - tail)) * size);
    color = vec4(0.7, 0.8, 1.0, strength * (1.0 - 0.85 * tail) * saturate(1.6 - 3.2 * length(mote)));
    if (length(mote) > 0.5) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
}
