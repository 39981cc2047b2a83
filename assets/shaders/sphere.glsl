// A sphere is not a mesh: each pixel of its proxy geometry casts its own ray, so the outline is
// exact. The proxy goes through the modelview stack, and so the ray is bent as the rest is.
uniform vec3 eye;      // in the body's own frame, in radii
uniform float radius;
varying vec3 point;

struct Hit {
    vec3 ray;
    vec3 normal;    // where the ray meets the sphere, or passes nearest
    float miss;     // how near it passes to the centre
    float chord;    // half its way through the sphere
    float range;    // from the eye to `normal`
    float cover;    // the share of the pixel that the sphere covers
};

Hit cast_at(vec3 at) {
    Hit hit;
    hit.ray = normalize(at - eye);
    vec3 nearest = at - hit.ray * dot(at, hit.ray);
    float along = dot(nearest - eye, hit.ray);
    nearest = along > 0.0 ? nearest : eye;
    hit.miss = length(nearest);
    hit.chord = sqrt(max(1.0 - hit.miss * hit.miss, 0.0));
    hit.normal = (nearest - hit.ray * hit.chord) / max(hit.miss, 1.0);
    hit.range = max(along - hit.chord, 1e-6);
    float pixel = length(vec2(dFdx(hit.miss), dFdy(hit.miss)));
    hit.cover = saturate(0.5 + (1.0 - hit.miss) / (pixel + 1e-7));
    return hit;
}

// The same in fewer steps, for a point of a disc that goes through the centre and faces the eye.
// `pixel` is in radians.
Hit cast_at_disc(vec3 at, float pixel) {
    Hit hit;
    float off_squared = dot(at, at), eye_squared = dot(eye, eye);
    float inverse = inversesqrt(off_squared + eye_squared);  // of the way from the eye
    float along = eye_squared * inverse, miss_squared = off_squared * along * inverse;
    hit.ray = (at - eye) * inverse;
    hit.miss = sqrt(miss_squared);
    hit.chord = sqrt(max(1.0 - miss_squared, 0.0));
    hit.normal = at - hit.ray * (off_squared * inverse + hit.chord);
    hit.range = along - hit.chord;
    hit.cover = saturate(0.5 + (1.0 - hit.miss) / (pixel * along));
    return hit;
}
