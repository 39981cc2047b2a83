// A model's light: from the sun, from the eye, and from all round. So no side of it is dark.
// It is the factor for a colour as the screen shows it, which is about the root of the light.
uniform vec3 sun;

float brightness(vec3 normal, vec3 ray) {
    float facing = dot(normal, ray) * inversesqrt(dot(ray, ray));
    float day = max(dot(normal, sun) * -sign(facing), 0.0);  // on the side that is seen
    float size = inversesqrt(dot(normal, normal) + 1e-30);
    return sqrt(0.14 + (0.42 * abs(facing) + 0.5 * day) * size);
}
