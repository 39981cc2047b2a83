// A line as a strip that is widened on the screen, with soft edges. OpenGL's own lines are
// jagged, and no two rasterisers draw them alike. u is the side, and v is 1 at the line's end.
uniform vec4 viewport;
uniform float width;  // pixels
varying vec3 point, edge;
varying vec4 color;

void ribbon(vec3 here, vec3 there) {
    vec4 a = gl_ModelViewProjectionMatrix * vec4(here, 1.0);
    vec4 b = gl_ModelViewProjectionMatrix * vec4(there, 1.0);
    // An end behind the camera has no place on the screen, so slide it to just in front.
    float front = 1e-3 * max(a.w, b.w);
    float slide = a.w < front && front > 0.0 ? (front - a.w) / (b.w - a.w) : 0.0;
    point = mix(here, there, slide);
    a = mix(a, b, slide);
    vec2 along = (b.xy * a.w - a.xy * b.w) * viewport.zw;
    along /= max(abs(along.x), abs(along.y)) + 1e-30;
    float reach = 0.5 * width + 0.5, side = gl_MultiTexCoord0.x;
    vec2 across = vec2(-along.y, along.x) / max(length(along), 1.0);
    gl_Position = a + vec4(across * side * reach * 2.0 / viewport.zw * a.w, 0.0, 0.0);
    // Times w, to be divided again: GLSL 1.20 can only interpolate in perspective.
    edge = vec3(reach * side * (1.0 - 2.0 * gl_MultiTexCoord0.y), reach, 1.0) * a.w;
}
