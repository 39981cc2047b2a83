// A point cloud, as discs about as wide as the gaps between them.
uniform float size, radius;  // the model's scale, and its radius in the world
uniform vec3 eye;
uniform vec4 tint, viewport;
uniform vec3 width;  // in pixels: at a distance of 1, the least, and the most
varying vec3 spot;   // the centre on the screen, and the radius
varying vec4 color;

void main() {
    vec3 point = gl_Vertex.xyz * size;
    float range = distance(point, eye);
    gl_Position = gl_ModelViewProjectionMatrix * vec4(point, 1.0);
    gl_Position.z = (2.0 * depth_at(range) - 1.0) * gl_Position.w;
    gl_PointSize = min(clamp(width.x / range, width.y, width.z), LARGEST_POINT);
    vec2 centre = viewport.xy + viewport.zw * (0.5 + 0.5 * gl_Position.xy / gl_Position.w);
    spot = vec3(centre, max(0.5 * gl_PointSize, 0.75));
    color = vec4(tint.rgb * gl_Color.rgb, 1.0);
#ifdef PLAIN
    // With no colours and no normals, only distance can show a shape.
    float far = saturate(0.5 * (range - max(length(eye) - radius, 0.0)) / radius);
#ifdef STUDIO  // where the darkest would be as grey as the backdrop
    far *= 0.6;
#endif
    color.rgb *= mix(1.2, 0.3, far);
#endif
}
