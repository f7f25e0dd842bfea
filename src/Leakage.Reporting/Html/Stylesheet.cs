namespace Leakage.Reporting;

/// <summary>Dark colours and the phone layout are for screens only, so that paper is always light and wide.</summary>
internal static class Stylesheet
{
    public const string Css = """
        :root { color-scheme: light; --paper: #fff; --ink: #1b2430; --soft: #55606e; --rule: #dde2e8; --panel: #f2f4f7;
          --first: #1d5fb4; --second: #9b3fb0; --shade: 29, 95, 180;
          --pass: #186a3b; --pass-fill: #e8f5ec; --unproven: #855400; --unproven-fill: #fdf4dd; --fail: #b3261e; --fail-fill: #fdedeb; }
        @media screen and (prefers-color-scheme: dark) {
          :root { color-scheme: dark; --paper: #13171d; --ink: #e6eaf0; --soft: #a3adba; --rule: #313945; --panel: #1f252e;
            --first: #7db4ff; --second: #e2a0f2; --shade: 90, 155, 245;
            --pass: #74d39a; --pass-fill: #162a1f; --unproven: #f0c05c; --unproven-fill: #2d2513; --fail: #ff958c; --fail-fill: #331c1b; }
        }
        .pass { --tone: var(--pass); --fill: var(--pass-fill); }
        .unproven { --tone: var(--unproven); --fill: var(--unproven-fill); }
        .fail { --tone: var(--fail); --fill: var(--fail-fill); }

        * { box-sizing: border-box; print-color-adjust: exact; -webkit-print-color-adjust: exact; }
        html { font: 16px/1.5 "Segoe UI", Roboto, "Helvetica Neue", Arial, system-ui, sans-serif; -webkit-text-size-adjust: 100%; }
        body { max-width: 60rem; margin: 0 auto; padding: 2rem 1.5rem; background: var(--paper); color: var(--ink); overflow-wrap: anywhere; }
        h1 { display: flex; gap: .7rem; align-items: center; margin: 0 0 .7rem; font-size: 1.7rem; line-height: 1.2; color: var(--tone); }
        h2 { margin: 2.6rem 0 .7rem; padding-top: 1.1rem; border-top: 1px solid var(--rule); font-size: 1.3rem; line-height: 1.25; }
        h3 { margin: 1.3rem 0 .3rem; font-size: 1rem; }
        p { margin: .6rem 0; }
        bdi { font-weight: 600; }
        code { font: .9rem/1.5 ui-monospace, Consolas, monospace; }
        .note, .subject, footer { color: var(--soft); font-size: .875rem; font-weight: 400; }
        .note bdi, td bdi, th bdi, .key bdi { font-weight: 400; }
        .subject { font-size: 1rem; }
        .subject bdi { color: var(--ink); }
        footer { margin-top: 2.5rem; padding-top: 1rem; border-top: 1px solid var(--rule); }

        .verdict { padding: 1.3rem 1.5rem .9rem; border: 1px solid var(--tone); border-radius: .5rem; background: var(--fill); }
        .sign { flex: none; width: 2.2rem; border-radius: 50%; background: var(--tone); color: var(--paper); font-size: 1.25rem; line-height: 2.2rem; text-align: center; }
        nav { display: grid; grid-template-columns: repeat(4, 1fr); gap: .7rem; margin: .9rem 0 1.2rem; }
        nav a { padding: .55rem .9rem; border-radius: .5rem; background: var(--panel); color: var(--soft); text-decoration: none; }
        nav a[href]:hover { text-decoration: underline; }
        nav b { color: var(--ink); font-size: 1.25rem; }
        .badge { margin-right: .3rem; padding: .1rem .5rem; border-radius: .3rem; background: var(--fill); color: var(--tone); font-size: .8rem; font-weight: 700; white-space: nowrap; }

        .cohort { display: grid; grid-template-columns: 1fr 1fr; gap: .2rem 2rem; padding: .65rem 0; border-top: 1px solid var(--rule); }
        .cohort p { margin: 0; }
        .cohort.scale { padding: 0; border: 0; }
        .figures { padding-left: 2%; font-size: .875rem; }
        .charts { display: grid; grid-template-columns: 1fr 1fr; gap: 0 2rem; }
        figure { margin: 0; min-width: 0; }
        .charts figure { display: flex; flex-direction: column; }
        .charts figure.overlaps { display: block; max-width: none; }
        .charts .wide { grid-column: 1 / -1; }
        .charts figcaption { flex: 1; }
        figcaption p { margin: 0 0 .4rem; }
        svg { display: block; overflow: visible; }
        text { fill: var(--soft); font-size: 12.5px; }
        text.title { fill: var(--ink); }
        .track { fill: var(--panel); }
        .bar { fill: var(--tone); }
        .halo { stroke: var(--paper); stroke-width: 4; }
        .range { stroke: var(--tone); stroke-width: 2; }
        .grid { stroke: var(--rule); }
        .axis { fill: none; stroke: var(--soft); }
        .limit { stroke: var(--ink); stroke-width: 1.5; stroke-dasharray: 6 3; }
        .now { stroke: var(--ink); stroke-width: 1.5; }
        .today { fill: var(--ink); stroke: var(--paper); stroke-width: 1.5; }
        .first { --line: var(--first); }
        .second { --line: var(--second); }
        .curve { fill: none; stroke: var(--line); stroke-width: 2.5; stroke-linecap: round; stroke-linejoin: round; }
        .curve.second { stroke-width: 3.2; stroke-dasharray: .1 5.5; }
        .mark { fill: var(--line); }
        .legend { display: flex; flex-wrap: wrap; align-content: start; justify-content: center; gap: .1rem .9rem; min-height: 2.6rem; margin: .3rem 0 0; padding: 0; font-size: .8rem; }
        .legend li { display: flex; align-items: center; gap: .3rem; }
        .legend svg { flex: none; width: 28px; height: 16px; }

        table { border-collapse: collapse; font-size: .875rem; }
        .list { width: 100%; margin: .9rem 0; }
        .list th, .list td { padding: .35rem 1rem .35rem 0; border-bottom: 1px solid var(--rule); text-align: left; vertical-align: top; }
        .list th { color: var(--soft); white-space: nowrap; }
        .list td { min-width: 7rem; }
        .matrix td, .matrix th[scope=col] { width: 2.8rem; min-width: 2.8rem; height: 2.1rem; padding: 0; text-align: center; white-space: nowrap; }
        .matrix td { border: 1px solid var(--rule); }
        .matrix td.corner { width: auto; min-width: 0; border: 0; }
        .matrix th[scope=row] { padding: 0 .6rem 0 0; text-align: right; line-height: 1.2; }
        .matrix bdi { margin-right: .4rem; }
        .tables { display: flex; flex-wrap: wrap; gap: 0 2.5rem; }
        .tables > div { min-width: 0; max-width: 100%; }
        .tables h3 .note { display: block; }
        .scroll { overflow-x: auto; margin: .4rem 0; }
        .cells th, .cells td { padding: .25rem .6rem; border: 1px solid var(--rule); overflow-wrap: normal; text-align: right; }
        .cells td { background: var(--fill); white-space: nowrap; }
        .cells small { display: block; color: var(--tone, var(--soft)); font-size: .75rem; font-weight: 400; }
        .cells thead th { background: var(--panel); vertical-align: bottom; }
        .cells .side { text-align: left; }
        .cells .unproven { outline: 2px dotted var(--tone); outline-offset: -3px; }
        .cells .fail { outline: 2px solid var(--tone); outline-offset: -3px; }
        .self { color: var(--soft); }
        .shade1 { background: rgba(var(--shade), .1); }
        .shade2 { background: rgba(var(--shade), .22); }
        .shade3 { background: rgba(var(--shade), .35); }
        .shade4 { background: rgba(var(--shade), .5); font-weight: 700; }
        .key { display: none; padding-left: 1.8rem; font-size: .875rem; }

        .recipe code { display: block; padding: .6rem .9rem; border-radius: .4rem; background: var(--panel); }
        .findings { margin: 0; padding: 0; list-style: none; }
        .findings li { margin: .6rem 0; padding-left: .9rem; border-left: 3px solid var(--rule); }
        .findings p { margin: 0; }
        .assumptions { padding-left: 1.2rem; }
        .assumptions li { margin: .4rem 0; }
        summary { padding: .4rem 0; color: var(--first); cursor: pointer; }
        dl { display: grid; grid-template-columns: 10rem 1fr; gap: .4rem 1rem; font-size: .875rem; }
        dt { font-weight: 600; }
        dd { margin: 0; }

        @media screen and (max-width: 44rem) {
          body { padding: .8rem 1rem; }
          h1 { font-size: 1.3rem; }
          .verdict { padding: 1rem 1rem .5rem; }
          nav { grid-template-columns: 1fr 1fr; }
          .cohort, .charts, dl { grid-template-columns: 1fr; }
          .cohort.scale p { order: 1; }
          .charts figure { max-width: 28rem; }
          .legend { min-height: 0; }
          dl { gap: 0; }
          dd { margin-bottom: .5rem; }
          .list thead, .matrix bdi { display: none; }
          .list, .list tbody, .list tr, .list td { display: block; }
          .list tr { padding: .45rem 0; border-top: 1px solid var(--rule); }
          .list td { padding: 0; border: 0; }
          .list td::before { content: attr(data-h) ": "; color: var(--soft); }
          .matrix { font-size: .75rem; }
          .matrix td, .matrix th[scope=col] { min-width: 0; }
          .matrix th[scope=row] { padding-right: .3rem; white-space: nowrap; }
          .key { display: block; }
        }
        @page { margin: 16mm; }
        @media print {
          html { font-size: 13px; }
          body { max-width: none; padding: 0; }
          h2 { margin-top: 1.6rem; }
          h2, h3, section > p:not(.note) { break-after: avoid; }
          p, figure, tr, li, dl, .cohort, .recipe, .verdict { break-inside: avoid; }
          .cohort.scale, footer { break-before: avoid; }
          summary { color: var(--soft); }
          details:not([open]) summary::after { content: " (open this on screen to print it)"; }
        }
        """;
}
