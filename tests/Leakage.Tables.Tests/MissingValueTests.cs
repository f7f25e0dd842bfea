namespace Leakage.Tables.Tests;

public class MissingValueTests
{
    public static TheoryData<string> Markers => ["", "NA", "n/a", "N.A.", "#N/A", ":", "..", "-", "NULL", "[c]", @"\N"];

    [Theory]
    [MemberData(nameof(Markers))]
    public void A_marker_can_be_filtered_out(string marker)
    {
        var table = Csv.TableOf($"4|{marker}|7,5|9");

        Assert.Equal([2, 3], table.Rows($"x <> '{marker}' AND x > 5"));
        Assert.Equal([2, 3], table.Rows("x > 5 AND x IS NOT NULL"));
        Assert.Equal([1], table.Rows("x is null"));
        Assert.Equal([3], table.Rows("x = 9"));
    }

    [Theory]
    [MemberData(nameof(Markers))]
    public void A_marker_that_decides_a_row_is_refused(string marker) =>
        Csv.Refused(() => Csv.TableOf($"4|{marker}|9").Rows("x > 5"), 3, $"[x] <> '{marker}'");

    [Fact]
    public void Leaving_out_a_marker_that_no_row_has_is_no_slip() =>
        Assert.Null(
            Record.Exception(() => Condition.Parse("x NOT IN ('NA', ':')").CheckValues(Csv.TableOf("4|9"), _ => false))
        );

    [Fact]
    public void A_word_among_numbers_is_none_of_them_but_a_number_with_a_unit_may_be()
    {
        Assert.Equal([0], Csv.TableOf("2020|All years|2021").Rows("x = 2020"));
        Csv.Refused(() => Csv.TableOf("2020|2020 (est.)").Rows("x = 2020"), 3, "not a number");
    }
}
