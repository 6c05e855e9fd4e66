// Run-time routines for arithmetic that the machines lack.

// Newton's method on a number scaled into [1, 4). The last step uses an exact remainder, so the
// result is the nearest float.
%routine square_root(x: Float) -> Float `
    if x >= 0.0 goto valid; error "the square root of a negative number";
  valid:
    twice = x + x; if twice != x goto scaled; return x;
  scaled:
    scale = 1.0;
  down:
    if x < 4.0 goto up; x = x * 0.25; scale = scale * 2.0; goto down;
  up:
    if x >= 1.0 goto guess; x = x * 4.0; scale = scale * 0.5; goto up;
  guess:
    a = x + 2.0; y = a / 3.0;
    q1 = x / y; s1 = q1 + y; y = s1 * 0.5;
    q2 = x / y; s2 = q2 + y; y = s2 * 0.5;
    q3 = x / y; s3 = q3 + y; y = s3 * 0.5;
    shifted = y + 134217728.0; high = shifted - 134217728.0; low = y - high;
    square = high * high; r1 = x - square; both = y + high; rest = both * low; r2 = r1 - rest;
    half = r2 * 0.5; step = half / y; root = y + step; result = root * scale;
    return result`

// The logarithm of 2 in two parts, of which the first can be multiplied exactly.
fn ln2_high() -> float { 0.6931471803691238 }
fn ln2_low() -> float { 1.9082149292705877e-10 }

// x = k ln 2 + r, and the Taylor series for r.
%routine exponential(x: Float) -> Float `
    if x < 709.78 goto small; error "the result of exp is too large";
  small:
    if x > {-746.0} goto reduce; return 0.0;
  reduce:
    ratio = x / {ln2_high()}; k = rounded(ratio); real_k = (float) k;
    most = real_k * {ln2_high()}; high = x - most; low = real_k * {ln2_low()}; r = high - low;
    series = 1.0; n = 14.0;
  term:
    a = series * r; b = a / n; series = b + 1.0; n = n - 1.0; if n > 2.0 goto term;
    square = r * r; c = square * series; tail = c * 0.5;
    y = 1.0 + high; back = y - 1.0; lost = high - back; d = lost - low; e = d + tail; y = y + e;
  up:
    if k <= 0 goto down; y = y * 2.0; k = k - 1; goto up;
  down:
    if k >= 0 goto done; y = y * 0.5; k = k + 1; goto down;
  done:
    return y`

// x = 2^k (1 + f), and the series of ln(1 + f) in s = f / (2 + f).
%routine logarithm(x: Float) -> Float `
    if x > 0.0 goto valid; error "the logarithm of a number that is not positive";
  valid:
    twice = x + x; if twice != x goto finite; return x;
  finite:
    k = 0.0;
  down:
    if x < 1.4142 goto up; x = x * 0.5; k = k + 1.0; goto down;
  up:
    if x >= 0.7071 goto near; x = x * 2.0; k = k - 1.0; goto up;
  near:
    f = x - 1.0; two = f + 2.0; s = f / two; z = s * s; series = 0.0; n = 23.0;
  term:
    a = 2.0 / n; b = a + series; series = b * z; n = n - 2.0; if n > 1.0 goto term;
    square = f * f; half = square * 0.5;
    c = half + series; d = c * s; low = k * {ln2_low()}; e = d + low; g = half - e; h = f - g;
    high = k * {ln2_high()}; result = high + h;
    return result`

// The series, around whichever of 0, 1 and infinity is nearest.
%routine arc_tangent(x: Float) -> Float `
    if x >= 0.0 goto positive; mirrored = - x; other = arc_tangent(mirrored); back = - other; return back;
  positive:
    eighths = 0.0;
    if x < 0.5 goto near;
    if x > 2.0 goto far; above = x - 1.0; below = x + 1.0; x = above / below; eighths = 1.0; goto near;
  far:
    x = {-1.0} / x; eighths = 2.0;
  near:
    z = x * x; series = 0.0; n = 53.0;
  term:
    a = 1.0 / n; b = a - series; series = b * z; n = n - 2.0; if n > 1.0 goto term;
    tail = x * series; low = eighths * 3.061616997868383e-17; c = tail - low; d = x - c;
    high = eighths * 0.7853981633974483; result = high + d;
    return result`

// To the nearest int, and a half to the even one.
%routine rounded(x: Float) -> Int `
    n = (int) x; whole = (float) n; rest = x - whole; twice = rest + rest; step = (int) twice;
    square = twice * twice; if square != 1.0 goto away;
    odd = n % 2; if odd != 0 goto away; return n;
  away:
    result = n + step; return result`

// A whole exponent takes only multiplications, so that small powers are exact.
%routine real_power(base: Float, exponent: Float) -> Float `
    n = (int) exponent; whole = (float) n; if whole == exponent goto repeated;
    if base != 0.0 goto general; return 0.0;
  general:
    log = logarithm(base); product = log * exponent; power = exponential(product); return power;
  repeated:
    result = 1.0; if n >= 0 goto square; base = 1.0 / base; n = - n;
  square:
    bit = n % 2; if False bit goto even; result = result * base;
  even:
    base = base * base; n = n div 2; if n > 0 goto square;
    return result`

// In two's complement of any width. The other operations follow from this one and the sum.
%routine bitwise_and(a: Int, b: Int) -> Int `
    result = 0; weight = 1;
  next:
    if False a goto done; if False b goto done;
    if a != {-1} goto low; rest = b * weight; result = result + rest; goto done;
  low:
    a1 = a % 2; x = a1 * a1; a2 = a - x; a = a2 div 2;
    b1 = b % 2; y = b1 * b1; b2 = b - y; b = b2 div 2;
    both = x * y; bit = both * weight; result = result + bit; weight = weight * 2; goto next;
  done:
    return result`

%routine shifted_left(n: Int, count: Int) -> Int `
  next:
    if count <= 0 goto done; n = n * 2; count = count - 1; goto next;
  done:
    return n`

// A negative number is taken as 32 bits without a sign.
%routine shifted_right(n: Int, count: Int) -> Int `
    if count <= 0 goto done; if n >= 0 goto next; n = n + 4294967296;
  next:
    n = n div 2; count = count - 1; if count > 0 goto next;
  done:
    return n`
