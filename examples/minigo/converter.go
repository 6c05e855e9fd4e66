// Converts temperatures until it reads "quit".
func main() void {
    for {
        unit := read();
        switch unit {
            case "quit":
                return;
            case "C":
                print(toFloat(read()) * 9 / 5 + 32, " F");
            case "F":
                print((toFloat(read()) - 32) * 5 / 9, " C");
            default:
                print("unknown unit " + unit);
        }
    }
}
