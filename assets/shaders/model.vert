#include model
uniform float size;
uniform vec3 eye;
varying vec3 ray, normal;
varying vec4 color;
varying vec2 uv;
varying float light;
#ifdef OTHER_UV
varying vec4 other_uv;
#endif

void main() {
    vec3 point = gl_Vertex.xyz * size;
    ray = point - eye;
    normal = gl_Normal;
    color = gl_Color;
    uv = gl_MultiTexCoord0.xy;
#ifdef OTHER_UV
    other_uv = gl_MultiTexCoord1;
#endif
    light = brightness(normal, ray);
    gl_Position = gl_ModelViewProjectionMatrix * vec4(point, 1.0);
#ifdef FINE
    // Its triangles are small, so depth can be found here, and hidden pixels are never shaded.
    gl_Position.z = (2.0 * depth_of(ray) - 1.0) * gl_Position.w;
#endif
}
