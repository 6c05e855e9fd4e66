// `random`. Until `randomize`, it gives Free Pascal's own numbers, from its Mersenne Twister. That takes thousands
// of instructions, so after `randomize`, when any numbers will do, Lehmer's generator takes over.

%global random_seed: Int
%global lehmer_state: Int
%global twister: Address
%global twister_seed: Int
%global twister_position: Int

%routine bitwise_xor(a: Int, b: Int) -> Int `
    shared = bitwise_and(a, b); sum = a + b; twice = shared + shared; result = sum - twice; return result`

%routine start_twister() `
    twister = new_cells(624); twister_seed = random_seed; twister_position = 0;
    x = random_seed % 4294967296; i = 0;
  next:
    twister[i] = x; i = i + 1; top = x div 1073741824; x = bitwise_xor(top, x);
    high = x div 65536; high = high * 1812433253; high = high % 65536; high = high * 65536;
    low = x % 65536; low = low * 1812433253; x = high + low; x = x + i; x = x % 4294967296;
    if i < 624 goto next`

// Of 32 bits.
%routine random_bits() -> Int `
    if False lehmer_state goto twist; if random_seed != twister_seed goto restart;
    lehmer_state = lehmer_state * 48271; lehmer_state = lehmer_state % 2147483647;
    y = lehmer_state * 2; return y;
  twist:
    if twister == null goto restart; if random_seed == twister_seed goto step;
  restart:
    lehmer_state = 0; start_twister();
  step:
    i = twister_position; j = i + 1; j = j % 624; k = i + 397; k = k % 624; twister_position = j;
    top = twister[i] div 2147483648; top = top * 2147483648; rest = twister[j] % 2147483648; y = top + rest;
    half = y div 2; odd = y % 2; mask = odd * 2567483615; y = bitwise_xor(half, mask); y = bitwise_xor(y, twister[k]);
    twister[i] = y;
    part = y div 2048; y = bitwise_xor(y, part);
    part = y * 128; part = bitwise_and(part, 2636928640); y = bitwise_xor(y, part);
    part = y * 32768; part = bitwise_and(part, 4022730752); y = bitwise_xor(y, part);
    part = y div 262144; y = bitwise_xor(y, part); return y`

// The high half of the product, in two steps that each stay exact.
%routine random_below(limit: Int) -> Int `
    if limit >= 0 goto draw; limit = limit + 1;
  draw:
    bits = random_bits(); high = bits div 65536; high = high * limit; low = bits % 65536; low = low * limit;
    low = low div 65536; sum = high + low; result = sum div 65536; return result`

// For a limit of 64 bits, two draws make one number.
%routine random_wide(limit: Int) -> Int `
    low = random_bits(); rest = random_bits(); if False limit goto none;
    rest = rest % 2147483648; steps = 32;
    if lehmer_state goto quick;
  next:
    rest = rest % limit; rest = rest * 2; steps = steps - 1; if steps goto next;
    rest = rest + low; result = rest % limit; return result;
  quick:
    rest = rest % 1048576; rest = rest * 2147483648; low = low div 2; rest = rest + low;
    result = rest % limit; return result;
  none:
    return 0`

fn random_call(name: text, args: [Term], at: span) -> Term {
    match (name, len(args)) {
        ("randomize", 0) => {
            done(if_then(inverted(ready(lehmer_state)), `lehmer_state = 1234567891`) ++ `twister_seed = random_seed`,
                at)
        }
        ("random", 0) => {
            computed(binary(converted(called(random_bits, []), Float), "/", ready(constant(4294967296.0))), Real, at)
        }
        ("random", 1) if is_narrow(args[0]) && args[0].type != cardinal() => {
            routine_call(random_below, args, [integer()], integer(), at)
        }
        ("random", 1) => routine_call(random_wide, args, [int64()], int64(), at),
        (_, count) => wrong_count(name, count, at),
    }
}
