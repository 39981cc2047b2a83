// Rocks too far off for a mesh, as spots that show their phase. u is the radius.
#include rock
uniform vec4 viewport;
uniform vec3 eye, sun;
uniform float pixel;    // radians
uniform float largest;  // the apparent radius from which a rock has a mesh
uniform float faintest; // the radius in pixels at which a speck has faded away
varying vec3 spot;      // the centre on the screen, and the radius
varying vec4 color;

void main() {
    vec3 ray = gl_Vertex.xyz - eye;
    float range = length(ray), apparent = gl_MultiTexCoord0.x / range;
    float wanted = 0.75 * apparent / pixel, radius = max(wanted, 0.6);
    gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex;
    vec2 centre = viewport.xy + viewport.zw * (0.5 + 0.5 * gl_Position.xy / gl_Position.w);
    gl_Position.z = (2.0 * depth_at(range) - 1.0) * gl_Position.w;
    if (apparent > largest || wanted < faintest) gl_Position = vec4(2.0, 2.0, 2.0, 1.0);
    gl_PointSize = min(2.0 * radius + 0.8, LARGEST_POINT);
    spot = vec3(centre, min(radius, 0.5 * LARGEST_POINT - 0.4));
    float phase = 0.5 - 0.5 * dot(ray, sun) / range;
    vec3 light = rock_color(gl_Normal) * (0.55 * phase * SUNLIGHT + SHADE);
    color = vec4(display(light), 1.0) * (wanted - faintest) / (radius - faintest);
}
