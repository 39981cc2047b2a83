// A quaternion Julia set, and a pixel's ray through it. Lengths are in quaternion units.
uniform vec3 eye;    // from the set's centre
uniform vec2 c;      // its real part, and the length of its imaginary part
uniform vec3 axis;   // the direction of that
uniform float slice, bailout, scale, reach;
uniform float pixel;  // radians
varying vec3 point;

// x: about how far `at` is from the points that stay under the bailout, negative among them.
// y, z: how near the orbit comes to the centre and to the real axis, for colour.
//
// Both formulas only scale and turn what lies across c's axis. So three numbers stand for the
// quaternion: its real part from the centre, its part along the axis, and the square of the rest.
vec3 estimate(vec3 at) {
#ifdef LAMBDA
    const float centre = 0.5;
    float gain = dot(c, c);
#else
    const float centre = 0.0, gain = 1.0;
#endif
    vec3 imaginary = vec3(at.yz, slice);
    float real = at.x, along = dot(imaginary, axis);
    vec3 rest = imaginary - along * axis;
    float across = dot(rest, rest);

    float slope = 1.0, size = (real + centre) * (real + centre) + along * along + across;  // squares
    float share = exp2(-float(ITERATIONS));
    vec2 nearest = vec2(100.0);
    bool going = size < bailout * bailout;
    // With no branch in it the loop is unrolled, which makes it twice as fast in software.
    for (int n = 0; n < ITERATIONS; n++) {
#if ITERATIONS > 16
        if (!going) break;
#endif
        float off_real = along * along + across, from_centre = real * real + off_real;
        vec2 square = vec2(real * real - off_real, 2.0 * real * along);
        across *= 4.0 * gain * real * real;
#ifdef LAMBDA  // c (x - x^2) is c (1/4 - y^2), where y = x - 1/2
        real = c.x * (0.25 - square.x) + c.y * square.y - centre;
        along = c.y * (0.25 - square.x) - c.x * square.y;
#else
        real = square.x - c.x;
        along = square.y - c.y;
#endif
        off_real = along * along + across;
        slope = going ? slope * (4.0 * gain * from_centre) : slope;
        size = going ? (real + centre) * (real + centre) + off_real : size;
        nearest = going ? min(nearest, vec2(from_centre, off_real)) : nearest;
        share = going ? 2.0 * share : share;
        going = size < bailout * bailout;
    }
    // log |x| doubles with each iteration, so the bailout's level is halved for each one left.
    float weight = max(gain, 0.5);
    float level = log(size * weight + 1e-30) - log(bailout * bailout * weight) * share;
    return vec3(0.25 * level * sqrt(size / clamp(slope, 1e-20, 1e30)) - 1e-30, nearest);
}

// It is marched from where it passes nearest to the centre: from far off the eye has few digits.
struct Ray {
    vec3 direction, middle;
    float along;  // from the eye to `middle`
    float chord;  // half its way through the ball that holds the set
};

Ray this_ray(float ball) {
    Ray ray;
    vec3 at = point / scale;
    ray.direction = normalize(at - eye);
    ray.middle = at - ray.direction * dot(at, ray.direction);
    ray.along = dot(ray.middle - eye, ray.direction);
    ray.chord = sqrt(max(ball * ball - dot(ray.middle, ray.middle), 0.0));
    return ray;
}

float first_step(Ray ray) { return max(-ray.chord, 0.004 - ray.along); }
float stride(float gap) { return min(1.3 * gap, 0.2 * reach); }
