namespace Leakage.Tables.Tests;

public class ColumnTests
{
    [Theory]
    [InlineData("1||-2.5|+3|.5|1e3|2.5E-1", '\t', new[] { 1, double.NaN, -2.5, 3, 0.5, 1000, 0.25 })]
    [InlineData("1,234|5.5|12,34,567", '\t', new[] { 1234, 5.5, 1234567 })]
    [InlineData("1.234|5,5|1.234.567,25", '\t', new[] { 1234, 5.5, 1234567.25 })]
    [InlineData("1\u00A0234,5|1'000|\uFF11\uFF12", '\t', new[] { 1234.5, 1000, 12 })]
    [InlineData("$1,200.50|-$3|$-4|($5)|6-|\u22127", '\t', new[] { 1200.5, -3, -4, -5, -6, -7 })]
    [InlineData("12,5 \u20AC|3\u20AC", ';', new[] { 12.5, 3 })]
    [InlineData("EUR 5|6 eur", ';', new[] { 5.0, 6 })]
    [InlineData("1,234", ',', new[] { 1234.0 })]
    [InlineData("1.234", ',', new[] { 1.234 })]
    [InlineData("1,234", ';', new[] { 1.234 })]
    [InlineData("0.125|1.234", ';', new[] { 0.125, 1.234 })]
    public void Numbers_follow_the_convention_of_the_whole_column(string cells, char delimiter, double[] expected)
    {
        var column = Csv.Column(cells, delimiter);
        Assert.Equal(expected, column.PerRow(column.Numbers()));
    }

    [Theory]
    [InlineData("5|1,234", '\t', 3, "thousands separator")]
    [InlineData("5|1.234", ';', 3, "thousands separator")]
    [InlineData("1.5|2|2,5", '\t', 4, "another decimal mark")]
    [InlineData("$1|\u20AC2", '\t', 3, "another currency")]
    public void Doubtful_numbers_are_refused(string cells, char delimiter, int line, string cause) =>
        Csv.Refused(() => Csv.Column(cells, delimiter).Numbers(), line, cause);

    [Theory]
    [InlineData("Full  time|FULL TIME|Part time||full\u00A0time", new[] { 0, 0, 1, 2, 0 })]
    [InlineData("caf\u00E9|CAFE\u0301|cafe", new[] { 0, 0, 1 })]
    [InlineData("7|7.0|007||8|0|-0", new[] { 0, 0, 0, 1, 2, 3, 3 })]
    [InlineData("12345678901234567890|12345678901234567891", new[] { 0, 1 })]
    [InlineData("1.234|2.345", new[] { 0, 1 })]
    public void Cells_that_mean_the_same_share_a_class(string cells, int[] expected)
    {
        var column = Csv.Column(cells);
        Assert.Equal(expected, column.PerRow(column.Classes()));
    }

    [Theory]
    [InlineData("1|1.000", "thousands separator")]
    [InlineData("secret|Secret.", "line 2 only by punctuation")]
    public void Doubtful_classes_are_refused(string cells, string cause) =>
        Csv.Refused(() => Csv.Column(cells).Classes(), 3, cause);

    [Theory]
    [InlineData("1,5|2,5|secret", '\t', 4, "not a number")]
    [InlineData("1|1e999", ',', 3, "not a number")]
    [InlineData("1|5%", ',', 3, "not a number")]
    [InlineData("1|1,23,4", ',', 3, "not a number")]
    [InlineData("1|NaN", ',', 3, "[x] <> 'NaN' or [x] IS NOT NULL")]
    public void A_cell_that_is_no_number_is_refused_only_in_a_row_that_is_used(
        string cells,
        char delimiter,
        int line,
        string cause
    )
    {
        var table = Csv.TableOf(cells, delimiter);

        Csv.Refused(() => table.Rows("x > 0"), line, cause);
        Assert.Equal([0], table.Rows("key = 'k0' AND x > 0"));
    }
}
