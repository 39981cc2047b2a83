uniform vec4 viewport;
uniform float pixels;  // to one pixel of a picture 720 high
varying vec4 spot;     // the centre on the screen, the core's sharpness, the rim's
varying vec4 color;

#ifdef PLANET
uniform vec4 shine;
#define SHINE shine
#else
#define SHINE gl_Color
#endif

void main() {
    gl_Position = gl_ModelViewProjectionMatrix * gl_Vertex;
#ifdef PLANET
    gl_Position.z = 0.999 * gl_Position.w;  // behind every body
#endif
    vec4 star = SHINE;
    float light = star.a;
    float wanted = pixels * (0.6 + 0.3 * sqrt(light));
    float sigma = max(wanted, 0.55);  // any smaller would twinkle as it crosses pixels
    // The spot fades to nothing at its radius, so one that is too large for a point stays round.
    float radius = min(sigma * (2.2 + 0.9 * sqrt(light)), 0.5 * LARGEST_POINT);
    gl_PointSize = 2.0 * radius;
    vec2 centre = viewport.xy + viewport.zw * (0.5 + 0.5 * gl_Position.xy / gl_Position.w);
    spot = vec4(centre, 0.5 / (sigma * sigma), 1.0 / (radius * radius));
    color = vec4(star.rgb, 1.4 * pow(light, 0.55) * wanted / sigma);
}
