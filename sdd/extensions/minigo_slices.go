func primes(limit int) []int {
    var found []int;
    crossed := make([]bool, limit + 1);
    for n := 2; n <= limit; n++ {
        if !crossed[n] {
            found = append(found, n);
            for m := n * n; m <= limit; m += n { crossed[m] = true; }
        }
    }
    return found;
}

func double(numbers []float) void {
    for i := 0; i < len(numbers); i++ { numbers[i] *= 2; }
}

func main() void {
    all := primes(100);
    print(len(all), " primes, up to ", all[len(all) - 1]);

    halves := []float{0.5, 1};
    double(halves);
    print(halves[0], " ", halves[1]);

    var words []string[2];
    words[1] = append(words[1], "to", "be");
    print(len(words[0]), " ", words[1][0] + words[1][1]);
}
