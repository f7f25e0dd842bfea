using System.Text;

namespace Leakage.Tables.Tests;

public class ReadingTests
{
    [Theory]
    [InlineData("id,sex\n1,F\n2,M\n", 2, 3)]
    [InlineData("\uFEFFid;sex\r\n1;F\r\n2;M", 2, 3)]
    [InlineData("id\tsex\r1\tF\r2\tM\r\u001A", 2, 3)]
    [InlineData("id,sex\r\n1,F\r\n2,M\r\n\0\0\0", 2, 3)]
    [InlineData("```csv\nid,sex\n1,F\n2,M\n```\n", 3, 4)]
    [InlineData("id|sex\n1|F\r\n2|M\r", 2, 3)]
    [InlineData("sep=;\nid;sex\n1;F\n2;M\n", 3, 4)]
    [InlineData("\"id\", \"sex\" \r \"1\",\" F\"\r\r\"2\" ,M", 2, 4)]
    [InlineData("\n id , sex\n\n1,\u00A0F\n  \n,\n2,M\n,\n\n", 4, 7)]
    [InlineData("Staff\nid,sex\n1,F\n2,M\n", 3, 4)]
    [InlineData("Staff,\n,\nid,sex\n1,F\n2,M\n", 4, 5)]
    [InlineData("Staff, 2024\nid;sex\n1;F\n2;M\n", 3, 4)]
    [InlineData("# Exported: today\n# Source: \"HR\"\nid,sex\n1,F\n2,M\n", 4, 5)]
    [InlineData("id,sex,,\n1,F,,\n2,M\n", 2, 3)]
    [InlineData("id,sex\n1,F,\n2,M,\n", 2, 3)]
    [InlineData(",id,sex\n,1,F\n,2,M\n", 2, 3)]
    public void Ordinary_forms_give_the_same_table(string text, int firstLine, int secondLine)
    {
        var table = Csv.Read(text);
        Assert.Equal("id=1|2 sex=F|M", table.Dump());
        Assert.Equal((firstLine, secondLine), (table.LineOf(0), table.LineOf(1)));
    }

    [Theory]
    [InlineData("id,note\n#1,\"a,\"\"b\"\"\"\n#2,5\" tall\n", "id=#1|#2 note=a,\"b\"|5\" tall")]
    [InlineData("pay\n1,5\n2,25\n", "pay=1,5|2,25")]
    [InlineData("pay\n900\n1,234.5\n\"2,000\"\n", "pay=900|1,234.5|2,000")]
    [InlineData("Salaries\n\npay\n10\n20\n", "pay=10|20")]
    [InlineData("name\nann\nbob\n", "name=ann|bob")]
    [InlineData("a;b\n1,5;2,5\n3,5;4,5\n", "a=1,5|3,5 b=2,5|4,5")]
    [InlineData("id,tags\n1,a;b\n2,c;d\n", "id=1|2 tags=a;b|c;d")]
    [InlineData(",name\n0,ann\n1,bob\n", "=0|1 name=ann|bob")]
    [InlineData("job,2019,2020\nclerk,4,5\n", "job=clerk 2019=4 2020=5")]
    [InlineData("id,union\n1,union\n2,other\n", "id=1|2 union=union|other")]
    [InlineData("id,a,b\n1,x,y\n2,x,y\n3,,\n", "id=1|2|3 a=x|x| b=y|y|")]
    [InlineData("Exported,today\n\nid,a,b\n1,x,y\n2,x,y\n", "id=1|2 a=x|x b=y|y")]
    [InlineData(
        "id,name\n1,J\u00E4\u00E4skel\u00E4inen\n2,S\u00C3O\n",
        "id=1|2 name=J\u00E4\u00E4skel\u00E4inen|S\u00C3O"
    )]
    public void Look_alikes_of_errors_are_read(string text, string expected) =>
        Assert.Equal(expected, Csv.Read(text).Dump());

    [Theory]
    [InlineData(" \n\n", 0, "empty")]
    [InlineData("id,sex\n", 1, "no rows")]
    [InlineData("id,sex\n1,F\nsecret\n3,M\n", 3, "has 1 cell,")]
    [InlineData("id,sex\n1,F\n2,M,secret\n", 3, "has 3 cells")]
    [InlineData("id,pay,note\n1,900,\n2,1,234,\n", 3, "has 4 cells")]
    [InlineData("id,sex\n1,F\n2,\"secret\n3,M\n", 3, "never closed")]
    [InlineData("id,sex\n1,F\n2,\"secret\"x\n", 3, "after its closing quote")]
    [InlineData("id,sex\n1,F\n\uFEFFid,sex\n2,M\n", 3, "repeats")]
    [InlineData("17,secret\n18,M\n", 1, "looks like data")]
    [InlineData("secret01,F\nsecret02,M\n", 1, "looks like data")]
    [InlineData("secret,F\nbob,M\ncy,F\n", 1, "looks like data")]
    [InlineData("name\nsecret, Ann\nRoe, Bob\n", 1, "could be a title")]
    [InlineData("Staff\n\nname\nann\nbob\n", 1, "could be a title")]
    [InlineData("name,pay\n,EUR\na,1\nb,2\n", 2, "units")]
    [InlineData("```csv\nid\n1\n", 1, "fence")]
    [InlineData("name,pay,hours\n,$,(h)\na,1,2\nb,2,3\n", 2, "units")]
    [InlineData("i\0d\nsecret\n", 1, "NUL")]
    [InlineData("PK\u0003\u0004", 0, "workbook")]
    public void Doubtful_files_are_refused_with_line_and_cause(string text, int line, string cause) =>
        Assert.False(Csv.Refused(() => Csv.Read(text), line, cause).IsLimit);

    [Theory]
    [InlineData("job,n\na,1\nb,2\nSum,3\n")]
    [InlineData("job,n\na,1\nb,2\n,3\n")]
    [InlineData("id,sex\n1,F\n2,M\nSource: secret,\n")]
    [InlineData("id\n1\n2\n(2 rows affected)\n")]
    public void A_footer_is_recognised(string text) => Assert.True(Csv.Read(text).EndsWithFooter);

    [Theory]
    [InlineData("job,n\na,1\nb,2\nc,3\n")]
    [InlineData("pay\n1\n2\nn/a\n")]
    [InlineData("id,a,b\n1,x,y\n2,x,y\n3,,\n")]
    public void A_last_row_of_data_is_no_footer(string text) => Assert.False(Csv.Read(text).EndsWithFooter);

    [Theory]
    [InlineData("id\r\na\r\nsecret\uFFFD\r\n", 3, "lost")]
    [InlineData("id\nsecret\u00C3\u00A9\n", 2, "garbled")]
    [InlineData("id\n\u00C8\u00E2\u00E0\u00ED\n", 2, "garbled")]
    [InlineData("id\nsecret\0\n", 2, "NUL")]
    [InlineData("id\n\u001B[1msecret\n", 2, "control character")]
    public void A_damaged_column_is_refused_when_it_is_used(string text, int line, string cause)
    {
        var table = Csv.Read(text);

        Csv.Refused(() => table.Require("id"), line, cause);
    }

    [Theory]
    [InlineData(1252, "Zo\u00EB \u0160ik \u20AC")]
    [InlineData(1251, "\u0418\u0432\u0430\u043D")]
    [InlineData(932, "\u5C71\u7530")]
    public void Bytes_give_the_same_text_in_a_code_page_and_in_Unicode(int codePage, string name)
    {
        var legacy = CodePagesEncodingProvider.Instance.GetEncoding(codePage);
        string text = $"name\r\n{name}\r\n";
        byte[][] files =
        [
            legacy.GetBytes(text),
            Encoding.UTF8.GetBytes(text),
            Encoding.UTF8.GetBytes("\uFEFF" + text),
            Encoding.Unicode.GetBytes(text),
            Encoding.BigEndianUnicode.GetBytes("\uFEFF" + text),
        ];

        Assert.All(files, bytes => Assert.Equal(text, FileBytes.Decode(bytes, legacy)));
    }

    [Fact]
    public void A_stray_byte_in_Utf8_damages_only_its_own_cell()
    {
        byte[] bytes = [.. "\u00E9\u00E9,\u00E9\u00E9,a"u8, 0xFF];

        Assert.Equal("\u00E9\u00E9,\u00E9\u00E9,a\uFFFD", FileBytes.Decode(bytes, Encoding.Latin1));
    }

    [Fact]
    public void Lines_stay_physical_across_quoted_line_breaks_and_buffers()
    {
        var table = Csv.Read(
            "id,note\r\n" + string.Concat(Enumerable.Range(0, 20_000).Select(i => $"{i},\"a\r\nb\"\r\n\r\n"))
        );
        Assert.Equal(
            Enumerable.Range(0, 20_000).Select(i => 2 + (3 * i)),
            Enumerable.Range(0, table.RowCount).Select(table.LineOf)
        );
        Assert.Equal(["a\nb"], table.Require("note").Texts);
        Assert.Equal(Enumerable.Range(0, 20_000), table.Require("id").Codes);
        Assert.Equal(32, table.Require("id").FirstLine(10));
    }

    [Fact]
    public void Utf16_without_a_mark_is_recovered()
    {
        foreach (var encoding in new[] { Encoding.Unicode, Encoding.BigEndianUnicode })
        {
            Assert.Equal(
                "id=1 sex=F",
                Csv.Read(Encoding.UTF8.GetString(encoding.GetBytes("id,sex\r\n1,F\r\n"))).Dump()
            );
        }
    }

    [Fact]
    public void The_row_limit_is_exact()
    {
        var text = new StringBuilder("x\n").Insert(2, "1\n", Table.MaxRows).ToString();
        Assert.Equal(2_000_000, Csv.Read(text + "\n\n").RowCount);
        Assert.True(Csv.Refused(() => Csv.Read(text + "1"), 2_000_002, "2,000,000").IsLimit);
    }

    [Theory]
    [InlineData("")]
    [InlineData("\"")]
    public void A_long_row_is_read_up_to_the_limit(string quote)
    {
        Table Read(int length) => Csv.Read($"id,note\n1,a\n2,{quote}{new string('x', length)}{quote}\n");
        Assert.Equal(999_000, Read(999_000).Require("note").Texts[1].Length);
        Assert.True(Csv.Refused(() => Read(1_000_001), 3, "1,000,000").IsLimit);
    }

    [Fact]
    public void Too_many_columns_are_refused() =>
        Assert.True(Csv.Refused(() => Csv.Read(string.Join(',', Enumerable.Repeat("a", 16_385))), 1, "16,384").IsLimit);

    [Fact]
    public void Cancellation_is_honoured() =>
        Assert.Throws<OperationCanceledException>(() => Table.Read("id\n1\n", new CancellationToken(canceled: true)));

    [Fact]
    public void Columns_are_found_by_loose_names()
    {
        var table = Csv.Read("yrs.service,A b,a_b,Ann\u00E9e,secret\n1,2,3,4,5\n");
        Assert.Equal("yrs.service", table.Require("YrsService").Name);
        Assert.Equal("a_b", table.Require("a_b").Name);
        Assert.NotNull(table.Find("ANNE\u0301E"));
        Assert.Null(table.Find("pay"));
        Csv.Refused(() => table.Find("ab"), 0, "several columns");
        Csv.Refused(() => table.Require("YearsService"), 0, "Did you mean 'yrs.service'?");
        Csv.Refused(() => table.Require("pay"), 0, "no column 'pay'");
    }

    [Fact]
    public void Nearest_names_come_first() =>
        Assert.Equal(["slayer", "stayers"], Spelling.Nearest("Slayer", ["joiners", "stayers", "slayer", "x"]));
}
