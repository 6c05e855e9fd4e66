// Run-time routines that lay numbers and strings out in columns.

// Prints the spaces that `s` lacks to fill `size` columns. Each write weighs on EWVM's page, so there are few.
%routine print_padding(s: String, size: Int) `
    used = length s; gap = size - used;
  next:
    if gap < 2 goto one; if gap < 4 goto two; if gap < 8 goto four;
    print "        "; gap = gap - 8; goto next;
  four:
    print "    "; gap = gap - 4; goto next;
  two:
    print "  "; gap = gap - 2;
  one:
    if gap < 1 goto done; print " ";
  done:`

%routine padded(s: String, size: Int, filler: String) -> String `
  next:
    used = length s; if used >= size goto done; s = filler + s; goto next;
  done:
    return s`

// With that many decimals. Digits past the sixteenth or so are zeros.
%routine fixed_point(x: Float, decimals: Int) -> String `
    inverse = 1.0 / x; if inverse >= 0.0 goto positive;
    mirrored = - x; unsigned = fixed_point(mirrored, decimals); signed = "-" + unsigned; return signed;
  positive:
    shown = 0; if x < 9.0e15 goto split; result = large_digits(x); goto point;
  split:
    whole = (int) x; real_whole = (float) whole; fraction = x - real_whole; scale = 1.0;
  widen:
    if shown >= decimals goto round;
    total = x * scale; if total >= 1.0e16 goto round;
    wide = fraction * scale; if wide >= 9.0e14 goto round;
    scale = scale * 10.0; shown = shown + 1; if shown < 22 goto widen;
  round:
    scaled = fraction * scale; all = x * scale; digits = half_up(scaled, all);
    real_digits = (float) digits; if real_digits < scale goto write; whole = whole + 1; digits = 0;
  write:
    result = (string) whole;
  point:
    if decimals <= 0 goto done; result = result + "."; if False shown goto zeros;
    bare = (string) digits; full = padded(bare, shown, "0"); result = result + full;
  zeros:
    if shown >= decimals goto done; result = result + "0"; shown = shown + 1; goto zeros;
  done:
    return result`

// Rounds the decimals of a number that is `all` in whole. What falls short of a half only in the
// sixteenth digit counts as a half, so that 1.005 gives 1.01, as it does in Free Pascal.
%routine half_up(x: Float, all: Float) -> Int `
    n = (int) x; whole = (float) n; rest = x - whole;
    if rest < 0.49 goto down; slack = 0.0; if all >= 1.0e13 goto decide; slack = 2.05e-15;
  measure:
    if all < 10.0 goto decide; all = all / 10.0; slack = slack * 10.0; goto measure;
  decide:
    nearly = rest + slack; if nearly < 0.5 goto down; n = n + 1;
  down:
    return n`

// A float too large for an int, without an exponent.
%routine large_digits(x: Float) -> String `
    if x <= 1.7976931348623157e308 goto finite; error "this number has overflowed";
  finite:
    zeros = ""; scale = 1.0;
  next:
    head = x / scale; if head < 1.0e21 goto done; scale = scale * 10.0; zeros = zeros + "0"; goto next;
  done:
    digits = (string) head; result = digits + zeros; return result`

// As in " 1.25E+003", with the decimals that fit in `size` columns.
%routine scientific(x: Float, size: Int) -> String `
    decimals = size - 8; if decimals >= 1 goto enough; decimals = 1;
  enough:
    if decimals <= 16 goto sign; decimals = 16;
  sign:
    result = " "; if x >= 0.0 goto large; result = "-"; x = - x;
  large:
    exponent = 0; scale = 1.0; mantissa = x; if False x goto write;
  down:
    if mantissa < 10.0 goto up; scale = scale * 10.0; mantissa = x / scale; exponent = exponent + 1;
    goto down;
  up:
    if mantissa >= 1.0 goto write; scale = scale * 10.0; mantissa = x * scale;
    exponent = exponent - 1; goto up;
  write:
    digits = fixed_point(mantissa, decimals); used = length digits; before = used - decimals;
    if before == 2 goto ending; mantissa = 1.0; exponent = exponent + 1; goto write;
  ending:
    result = result + digits; mark = "E+"; if exponent >= 0 goto power; mark = "E-"; exponent = - exponent;
  power:
    bare = (string) exponent; full = padded(bare, 3, "0"); tail = mark + full; result = result + tail;
    return result`
