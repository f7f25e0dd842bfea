using Leakage.Runtime;
using Microsoft.Data.Sqlite;
using Microsoft.EntityFrameworkCore;
using PayService;

var builder = WebApplication.CreateBuilder(args);
string folder = builder.Configuration["DataFolder"] ?? Path.Combine(AppContext.BaseDirectory, "data");
Directory.CreateDirectory(folder);

var staffFile = new SqliteConnectionStringBuilder { DataSource = Path.Combine(folder, "staff.db") };
builder.Services.AddDbContext<StaffDb>(options => options.UseSqlite(staffFile.ConnectionString));
builder.Services.AddLeakageLedger(Path.Combine(folder, "ledger.db"), await DemoKey.ReadOrMakeAsync(folder));
builder.Services.AddProblemDetails().AddExceptionHandler<LedgerProblems>();
builder.Logging.AddFilter("Microsoft.AspNetCore", LogLevel.Warning);
builder.Logging.AddFilter("Microsoft.EntityFrameworkCore", LogLevel.Warning);

var app = builder.Build();
app.UseExceptionHandler();
app.MapGet("/", () => Endpoints.Usage);
app.MapPost("/employees", Endpoints.AddEmployeeAsync);
app.MapGet("/average", Endpoints.AverageAsync);
app.MapGet("/report.{format}", Endpoints.ReportAsync);

await SyntheticStaff.FillIfEmptyAsync(app.Services);
await app.RunAsync();
