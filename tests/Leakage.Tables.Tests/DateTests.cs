namespace Leakage.Tables.Tests;

public class DateTests
{
    // Each column holds 14 March 2012, 2 January 2015 and 1 February 2015.
    [Theory]
    [InlineData("2012-03-14|2015-01-02|2015-02-01")]
    [InlineData("2012/03/14|2015/1/2|2015.02.01")]
    [InlineData("20120314|20150102|20150201")]
    [InlineData("14/03/2012|02/01/2015|01/02/2015")]
    [InlineData("3/14/2012|1/2/2015|2/1/2015")]
    [InlineData("14.3.2012|2. 1. 2015|01.02.2015")]
    [InlineData("14 Mar 2012|02-Jan-2015|1st February 2015")]
    [InlineData("March 14, 2012|Jan. 2, 2015|Sunday, February 1, 2015")]
    [InlineData("14. M\u00E4rz 2012|2 de enero de 2015|1 f\u00E9vr. 2015")]
    [InlineData("2012-03-14T23:10:00Z|2015-01-02 00:00:00.000|2015-02-01T08:00+01:00")]
    [InlineData("3/14/2012 1:05 PM|1/2/2015 12:00:00 AM|2/1/2015 0:00")]
    public void A_spelling_that_can_be_read_one_way_is_compared_as_a_date(string cells)
    {
        var table = Csv.TableOf(cells);

        Assert.Equal([1, 2], table.Rows("x >= '2015-01-01'"));
        Assert.Equal([0, 1], table.Rows("x < '2015-01-15'"));
        Assert.Equal([1], table.Rows("x = '2015-01-02'"));
        Assert.Equal([2], table.Rows("x > '15 Jan 2015'"));
    }

    [Theory]
    [InlineData("02/01/2015|01/02/2015", 2, "ambiguous date")]
    [InlineData("14/03/2012|03/14/2012", 3, "other order than the one on line 2")]
    [InlineData("14-Mar-12|02-Jan-15", 2, "year of two digits")]
    [InlineData("2015-01-02|2015-02-30", 3, "is not a date")]
    [InlineData("2015-01-02|NA", 3, "IS NOT NULL")]
    public void A_doubtful_date_is_refused(string cells, int line, string cause) =>
        Csv.Refused(() => Csv.TableOf(cells).Rows("x >= '2015-01-01'"), line, cause);
}
