// Motes in a box that wraps round the camera, each drawn out into a streak. u marks the tail.
uniform vec3 shift, streak;  // in boxes
uniform float size, strength;
varying vec3 point;
varying vec4 color;

void main() {
    vec3 mote = fract(gl_Vertex.xyz - shift) - 0.5;
    float tail = gl_MultiTexCoord0.x;
    point = (mote + streak * tail) * size;
    color = vec4(0.7, 0.8, 1.0, strength * (1.0 - 0.85 * tail) * saturate(1.6 - 3.2 * length(mote)));
    gl_Position = gl_ModelViewProjectionMatrix * vec4(point, 1.0);
}
