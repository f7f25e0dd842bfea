namespace Leakage.Tables.Tests;

public class ConditionTests
{
    private static readonly KeyValuePair<string, long>[] Ranks = [new("AsstProf", 1), new("Prof", 2)];

    private static readonly Table Staff = Csv.Read(
        """
        id,sex,yrs.service,active,rank,bonus,hired,left
        secret1,Female,10,yes,Prof,5,2019-03-04,1/2/2020
        secret2,male,9,N,asst. prof,,2020-11-23,1/2/2020
        it's,FEMALE,2.0,TRUE,2,7,2018-01-15,1/2/2020
        secret4,Male,30,0,AsstProf,0,2021-07-30,1/2/2020
        """
    );

    [Theory]
    [InlineData("sex = 'Female' AND [yrs.service] >= 10", new[] { 0 })]
    [InlineData("sex <> 'female' or \"Yrs Service\" = 2 and active = false", new[] { 1, 3 })]
    [InlineData("NOT sex != 'male' AND NOT (yrs.service < 10)", new[] { 3 })]
    [InlineData("YrsService in (2, '9', -1)", new[] { 1, 2 })]
    [InlineData("YrsService Not In (2,9)", new[] { 0, 3 })]
    [InlineData("YrsService BETWEEN 2 AND 9 AND active = TRUE", new[] { 2 })]
    [InlineData("YrsService NOT BETWEEN 2.5 AND 1e1", new[] { 2, 3 })]
    [InlineData("YrsService > '9'", new[] { 0, 3 })]
    [InlineData("id = 'it''s'", new[] { 2 })]
    [InlineData("hired <= '2019-03-04'", new[] { 0, 2 })]
    [InlineData("bonus = ''", new[] { 1 })]
    [InlineData("bonus = 0", new[] { 3 })]
    [InlineData("bonus <> 5", new[] { 1, 2, 3 })]
    [InlineData("bonus > 1 AND bonus <> ''", new[] { 0, 2 })]
    [InlineData("bonus > 6 OR sex = 'Male'", new[] { 1, 2, 3 })]
    [InlineData("TRUE", new[] { 0, 1, 2, 3 })]
    [InlineData("FALSE", new int[0])]
    public void Conditions_select_rows(string where, int[] expected) => Assert.Equal(expected, Staff.Rows(where));

    [Theory]
    [InlineData("bonus > 1", 3, "[bonus] <> ''")]
    [InlineData("NOT bonus > 1", 3, "is empty")]
    [InlineData("id = 1", 2, "not a number")]
    [InlineData("id = TRUE", 2, "not true, false")]
    [InlineData("bonus < 'secret'", 0, "holds numbers")]
    [InlineData("left < '2020-01-01'", 2, "yyyy-mm-dd")]
    [InlineData("hired < '1/2/2020'", 0, "yyyy-mm-dd")]
    [InlineData("sx = 'Male'", 0, "'sex'")]
    public void Undecidable_conditions_are_refused(string where, int line, string cause) =>
        Csv.Refused(() => Staff.Rows(where), line, cause);

    [Theory]
    [InlineData("", "a column name", 1)]
    [InlineData("sex == 'F'", "=, <>", 5)]
    [InlineData("sex = secret", "'single quotes'", 7)]
    [InlineData("sex = 'secret", "a closing '", 7)]
    [InlineData("(a = 1", "or )", 7)]
    [InlineData("a = 1 && b = 2", "AND, OR", 7)]
    [InlineData("a IN ()", "a number", 7)]
    [InlineData("a NOT = 1", "IN or BETWEEN", 7)]
    [InlineData("a = 1e999", "a number", 5)]
    public void Syntax_errors_name_the_position(string where, string expected, int position)
    {
        var error = Assert.Throws<ConditionException>(() => Condition.Parse(where));
        Assert.Contains(expected, error.Message, StringComparison.Ordinal);
        Assert.EndsWith($"at position {position}.", error.Message, StringComparison.Ordinal);
        Assert.DoesNotContain("secret", error.Message, StringComparison.Ordinal);
        Assert.False(error.IsLimit);
    }

    [Theory]
    [InlineData("(")]
    [InlineData("NOT ")]
    [InlineData("a = 1 OR ")]
    public void Huge_conditions_are_refused(string part)
    {
        string where = string.Concat(Enumerable.Repeat(part, 20_000)) + "a = 1";
        Assert.True(Assert.Throws<ConditionException>(() => Condition.Parse(where)).IsLimit);
    }

    [Fact]
    public void A_deep_tree_does_not_overflow_the_stack()
    {
        var deep = Enumerable.Range(0, 100_000).Aggregate((Condition)new All([]), (inner, _) => new Not(inner));
        Assert.NotEmpty(deep.Key);
        Assert.True(Csv.Refused(() => Staff.Rows(deep), 0, "nested").IsLimit);
    }

    [Fact]
    public void Enum_cells_are_names_or_numbers()
    {
        Assert.Equal([0, 2], Staff.Rows(new EnumComparison("Rank", Ranks, Relation.Equal, 2)));
        Assert.Equal([1, 3], Staff.Rows(new EnumComparison("Rank", Ranks, Relation.Less, 2)));
        Csv.Refused(() => Staff.Rows(new EnumComparison("id", Ranks, Relation.Equal, 2)), 2, "no member");
        Csv.Refused(() => Staff.Rows(new EnumComparison("bonus", Ranks, Relation.Equal, 2)), 2, "no member");
    }

    [Fact]
    public void Long_numbers_match_exactly() =>
        Assert.Equal(
            [1],
            Csv.Read("id\n12345678901234567890\n12345678901234567891\n").Rows("id = 12345678901234567891")
        );

    [Fact]
    public void Keys_ignore_layout_and_nothing_else()
    {
        Assert.Equal(Condition.Parse("a<>1 and (b='x')").Key, Condition.Parse("[a] != 1.0 AND b = 'x'").Key);
        string[] different =
        [
            "a = 1",
            "a = '1'",
            "a = TRUE",
            "a = 'true'",
            "a < 1",
            "NOT a = 1",
            "a IN (1)",
            "(a=1 OR a=2) AND a=3",
            "a=1 OR a=2 AND a=3",
            "[a 1:b] = ''",
            "a = 'b 0:'",
        ];
        Assert.Equal(different.Length, different.Select(where => Condition.Parse(where).Key).Distinct().Count());
    }

    [Theory]
    [InlineData("sex = 'Femal'", "Did you mean 'Female'")]
    [InlineData("NOT sex IN ('male', 'Woman')", "holds 'Female', 'male'")]
    [InlineData("id <> 'secret3'", "matches no row")]
    public void Values_that_match_no_row_are_reported(string where, string cause) =>
        Csv.Refused(() => Condition.Parse(where).CheckValues(Staff, _ => false), 0, cause);

    [Fact]
    public void A_secret_column_gives_away_neither_cells_nor_the_value()
    {
        var error = Csv.Refused(
            () => Condition.Parse("sex = 'Femal'").CheckValues(Staff, _ => true),
            0,
            "matches no row"
        );
        Assert.DoesNotContain("mal", error.Message, StringComparison.OrdinalIgnoreCase);
    }

    [Fact]
    public void Present_values_and_bounds_pass_the_check() =>
        Condition.Parse("sex = 'MALE' AND sex <> '' AND bonus < 99 AND YrsService = 2").CheckValues(Staff, _ => false);
}
