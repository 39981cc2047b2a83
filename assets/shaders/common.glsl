// Stands before every shader. Lengths are in the world's units, whatever the camera's drift.

// The depth buffer holds the logarithm of the distance from the camera, from 2^-35 to 2^53.
// That tells apart four parts in a million at every scale, so there is no far plane.
float depth_at(float distance) { return (log2(distance) + 35.0) / 88.0; }
float distance_at(float depth) { return exp2(88.0 * depth - 35.0); }
float depth_of(vec3 ray) { return (0.5 * log2(dot(ray, ray)) + 35.0) / 88.0; }

// From linear light to the screen: highlights roll off, and the root stands in for gamma.
// The root of a negative number is undefined, so light that has rounded below zero counts as none.
vec3 display(vec3 light) {
    light = max(light, 0.0);
    return sqrt(light / (0.82 + 0.42 * light));
}

float saturate(float x) { return clamp(x, 0.0, 1.0); }

const vec3 SUNLIGHT = vec3(1.42, 1.34, 1.22);
