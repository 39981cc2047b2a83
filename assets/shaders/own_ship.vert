// The pilot's ship, in the eye's coordinates: its own axes may have drifted, and lengths with them.
uniform float size;
uniform vec2 flame;  // where along z a flame starts, and its length; (0, 1) for the hull
varying vec3 point, normal;
varying vec4 color;
varying vec2 uv;

void main() {
    vec4 vertex = vec4(size * vec3(gl_Vertex.xy, flame.x + flame.y * gl_Vertex.z), 1.0);
    point = (gl_ModelViewMatrix * vertex).xyz;
    normal = gl_NormalMatrix * gl_Normal;
    color = gl_Color;
#ifdef FLAME
    uv = gl_Vertex.zz;
#else
    uv = gl_MultiTexCoord0.xy;
#endif
    gl_Position = gl_ModelViewProjectionMatrix * vertex;
}
