namespace Leakage.Tables.Tests;

public class IdentityTests
{
    [Fact]
    public void Equal_ids_are_one_person_across_rows_and_files()
    {
        var first = Csv.Column("7|Zo\u00EB|7|1.5|Zoe\u0308");
        var second = Csv.Column("8| 7|1.5|Zoe\u0308");
        var persons = Identities.Assign([first, second], out var people);
        Assert.Equal(4, people);
        Assert.Equal([0, 1, 0, 2, 1], first.PerRow(persons[0]));
        Assert.Equal([3, 0, 2, 1], second.PerRow(persons[1]));
    }

    [Fact]
    public void Similar_ids_stay_different_people()
    {
        var ids = Csv.Column(
            "10|100|0|E10|E100|E1|12e4|120000|1.05|1.5|1-23|12-3|12345678901234567890|12345678901234567891"
        );
        Identities.Assign([ids], out var people);
        Assert.Equal(14, people);
    }

    [Theory]
    [InlineData("secret1|SECRET1", "line 2 only by")]
    [InlineData("7|007", "line 2 only by")]
    [InlineData("7.0|7", "line 2 only by")]
    [InlineData("E7|E007", "line 2 only by")]
    [InlineData("1,234|1234", "line 2 only by")]
    [InlineData("1234|1.234", "line 2 only by")]
    [InlineData("a b|a  b", "line 2 only by")]
    [InlineData("E1|\uFF251", "line 2 only by")]
    [InlineData("1|1.23E+11", "scientific")]
    [InlineData("1|1,23E+11", "scientific")]
    [InlineData("1|", "empty")]
    [InlineData("1|#N/A", "placeholder")]
    public void Doubtful_ids_are_refused(string cells, string cause) =>
        Csv.Refused(() => Identities.Assign([Csv.Column(cells)], out _), 3, cause);

    [Fact]
    public void A_clash_between_files_names_both_columns()
    {
        var first = Csv.Column("1|2|7");
        var second = Csv.Column("07");
        var error = Csv.Refused(() => Identities.Assign([first, second], out _), 2, "line 4 of another roster");
        Assert.Same(second, error.Column);
        Assert.Same(first, error.OtherColumn);
    }
}
