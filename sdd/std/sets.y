// Run-time routines for sets of integers.
//
// A set is the address of a list of boundaries, in rising order: its members run from the first up
// to before the second, from the third up to before the fourth, and so on. `null` is the empty set.
// No list is ever changed, so assigning a set copies only its address.

fn boundary() -> type { record([Int, Address]) }

%routine set_range(low: Int, high: Int) -> Address `
    if low <= high goto some; return null;
  some:
    last = alloc {boundary()}; last[0] = high + 1;
    first = alloc {boundary()}; first[0] = low; first[1] = last;
    return first`

%routine set_has(n: Int, set: Address) -> Bool `
    inside = false;
  next:
    if set == null goto done; if set[0] > n goto done; inside = not inside; set = set[1]; goto next;
  done:
    return inside`

// Has what is `needed` times in the two sets, when `b` counts `weight` times. So 1 and 1 give the
// union, 1 and 2 the intersection, and -1 and 1 the difference.
%routine set_merge(a: Address, b: Address, weight: Int, needed: Int) -> Address `
    head = alloc {boundary()}; last = head; in_a = 0; in_b = 0; inside = false;
  next:
    if a == null goto only_b; point = a[0]; if b == null goto step_a; if b[0] >= point goto step_a;
  only_b:
    if b == null goto done; point = b[0]; goto step_b;
  step_a:
    in_a = 1 - in_a; a = a[1]; if b == null goto decide; if b[0] != point goto decide;
  step_b:
    in_b = 1 - in_b; b = b[1];
  decide:
    weighed = in_b * weight; count = weighed + in_a; now = count >= needed; if now == inside goto next;
    inside = now; node = alloc {boundary()}; node[0] = point; last[1] = node; last = node; goto next;
  done:
    head = head[1]; return head`
