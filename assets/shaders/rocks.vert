// OpenGL 2.1 has no instancing, so the buffer holds numbered copies of one shape.
#include rock
uniform vec4 rocks[2 * BATCH];  // the offset from the camera and the radius; the axis and angle
uniform vec3 sun;
varying vec3 ray, albedo, normal, light, place;

vec3 turned(vec3 v, vec3 axis, float c, float s) {
    return v * c + cross(axis, v) * s + axis * dot(axis, v) * (1.0 - c);
}

void main() {
    int slot = 2 * int(gl_MultiTexCoord0.x + 0.5);
    vec4 body = rocks[slot], turn = rocks[slot + 1];
    float c = cos(turn.w), s = sin(turn.w);
    vec3 stretch = 0.85 + 0.25 * turn.zxy;
    ray = body.xyz + body.w * turned(gl_Vertex.xyz * stretch, turn.xyz, c, s);
    gl_Position = gl_ModelViewProjectionMatrix * vec4(ray, 1.0);
#ifndef NEAREST
    // Its triangles are small, so depth can be found here, and hidden pixels are never shaded.
    gl_Position.z = (2.0 * depth_of(ray) - 1.0) * gl_Position.w;
#endif

    albedo = rock_color(turn.xyz) * gl_Color.r;
    normal = normalize(gl_Normal / stretch);
    light = turned(sun, turn.xyz, c, -s);  // lit in the rock's own frame
    place = gl_Vertex.xyz * 0.55 + turn.xyz;
#ifndef NEAR
    albedo = display(albedo * (SUNLIGHT * max(dot(normal, light), 0.0) + SHADE));
#endif
}
