//! The style, by example. The calculus's tests try the formatter on random programs.

use insta::assert_snapshot;

use super::format;

fn formatted(text: &str) -> String {
    let once = format(text).unwrap();
    assert_eq!(format(&once).unwrap(), once);
    once
}

#[test]
fn spaces_are_regular() {
    assert_snapshot!(formatted(r#"import"a.hop"as a;;f  x lv@( p,q, )(*)=λy→- -^ ^x+lv @ p*r . s;;
        g(k=1)[ some 1(w=2) ! ]#[ 1,2, ]{+a=1}{+}{ }'( x ) ?hole!;;
        type P a=[ p a(x:a) ]|a.T a;;h::(Int,y:a)->{+z?:a}<<b where a<:( )->Any"#), @r#"
    import "a.hop" as a;;
    f x lv@(p q) (*) = \y -> - -^^x + lv@p * r.s;;
    g (k = 1) [some 1 (w = 2) !] #[1, 2] {+ a = 1} {+} {} '(x) ?hole !;;
    type P a = [p a (x: a)] | a.T a;;
    h :: (Int, y: a) -> {+ z?: a} << b where a <: () -> Any;;
    "#);
}

#[test]
fn braces_break_in_place() {
    assert_snapshot!(formatted(r#"
        price order = {single item = item.cost, bundle first rest = price first + price rest, voucher amount = -amount} order;;
        site = defaults << {+ name = "a name that is long enough", ports = #[80, 443], owner = {team = "storage and backup", pager = "555 0100", escalation = #["first line", "second line"]}};;
        squares = #[0, 1, 4, 9, 16, 25, 36, 49, 64, 81, 100, 121, 144, 169, 196, 225, 256, 289, 324, 361, 400, 441, 484];;
    "#), @r#"
    price order = {
      single item = item.cost,
      bundle first rest = price first + price rest,
      voucher amount = -amount,
    } order;;
    site = defaults << {+
      name = "a name that is long enough",
      ports = #[80, 443],
      owner = {
        team = "storage and backup",
        pager = "555 0100",
        escalation = #["first line", "second line"],
      },
    };;
    squares = #[
      0, 1, 4, 9, 16, 25, 36, 49, 64, 81, 100, 121, 144, 169, 196, 225, 256, 289, 324, 361, 400, 441,
      484,
    ];;
    "#);
}

#[test]
fn calls_and_operators_break_before_each_part() {
    assert_snapshot!(formatted(r#"
        letter = compose (greeting = "Dear customer of long standing") (body = "Your parcel has been found") (signed = "Us") !;;
        line p = "The parcel for " ++ p.recipient ++ " weighs " ++ show (p.grams / 1000) ++ " kilograms and goes to " ++ p.town;;
        each = forAll parcels (\parcel -> parcel.grams < limits.heaviest && parcel.length + parcel.width < limits.girth);;
    "#), @r#"
    letter =
      compose
        (greeting = "Dear customer of long standing")
        (body = "Your parcel has been found")
        (signed = "Us") !;;
    line p =
      "The parcel for "
        ++ p.recipient
        ++ " weighs "
        ++ show (p.grams / 1000)
        ++ " kilograms and goes to "
        ++ p.town;;
    each =
      forAll parcels (\parcel ->
        parcel.grams < limits.heaviest && parcel.length + parcel.width < limits.girth);;
    "#);
}

#[test]
fn a_chain_has_a_line_for_each_clause() {
    assert_snapshot!(formatted(r#"
        short n = let m = n + 1 in m * m;;
        sign n = if n < 0 then -1 else if n == 0 then 0 else let one = 1 in one;;
        bill n = let net = n * 3, tax = net / 5 in let note = "a text that is so long that it cannot stay beside its name " ++ show net ++ show tax in
          if net > 100 then "another text that is so long that it cannot stay beside its condition " ++ note ++ note else note;;
    "#), @r#"
    short n = let m = n + 1 in m * m;;
    sign n =
      if n < 0 then -1
      else if n == 0 then 0
      else
        let one = 1 in
        one;;
    bill n =
      let net = n * 3, tax = net / 5 in
      let note =
        "a text that is so long that it cannot stay beside its name " ++ show net ++ show tax
      in
      if net > 100 then
        "another text that is so long that it cannot stay beside its condition " ++ note ++ note
      else note;;
    "#);
}

#[test]
fn what_stands_beside_braces_does_not_break() {
    assert_snapshot!(formatted(r#"
        route = {get = "a page that is read and never changed", put = "a page that is replaced"} (verb {of = request});;
        clamp n = let top = 9 in if n > top then top else n;;
    "#), @r#"
    route = {
      get = "a page that is read and never changed",
      put = "a page that is replaced",
    } (verb {of = request});;
    clamp n =
      let top = 9 in
      if n > top then top else n;;
    "#);
}

#[test]
fn types_break_like_terms() {
    assert_snapshot!(formatted("
        type Shape = [circle (centre: Point, radius: Int)] | [rectangle (corner: Point, width: Int, height: Int)] | [nothing];;
        walk :: (Visitor a -> Environment -> a) -> Environment -> Tree (Annotated a) -> List (Annotated a) -> A where A = [leaf] | [node A a A], a <: {size: Int};;
        type Server = {host: String, port: Int, certificate: Maybe String, routes: List {path: String, to: String}};;
    "), @r"
    type Shape =
      [circle (centre: Point, radius: Int)]
      | [rectangle (corner: Point, width: Int, height: Int)]
      | [nothing];;
    walk ::
      (Visitor a -> Environment -> a) -> Environment -> Tree (Annotated a) -> List (Annotated a) -> A
      where A = [leaf] | [node A a A], a <: {size: Int};;
    type Server = {
      host: String,
      port: Int,
      certificate: Maybe String,
      routes: List {path: String, to: String},
    };;
    ");
}

#[test]
fn comments_and_single_blank_lines_stay() {
    assert_snapshot!(formatted("#!/usr/bin/env hop


        -- A heading.

        -- About r.
        r = { -- opens
          a = 1 -- first
          , b = {- inline -} 2,


          -- About c.
          c = 3
          -- closes
        };; -- after
        f x = -- why
          g x -- argument
            2;;
        e = {
          -- nothing yet
        };;
        last = 1 -- without an end
        {- The
           end. -}"), @r"
    #!/usr/bin/env hop

    -- A heading.

    -- About r.
    r = { -- opens
      a = 1, -- first
      b = {- inline -} 2,

      -- About c.
      c = 3,
      -- closes
    };; -- after
    f x = -- why
      g
        x -- argument
        2;;
    e = {
      -- nothing yet
    };;
    last = 1;; -- without an end
    {- The
               end. -}
    ");
}

#[test]
fn line_ends_become_lf_and_an_empty_file_stays_empty() {
    assert_eq!(formatted("{- a\r\nb\rc -}\r\nx = 1;;\r\ry = 2;;"), "{- a\nb\nc -}\nx = 1;;\n\ny = 2;;\n");
    assert_eq!(formatted(" \n"), "");
}

#[test]
fn a_syntax_error_prevents_formatting() {
    assert_eq!(format("a = 1;;\nb = (2;;").unwrap_err().range.start(), 12.into());
}

#[test]
fn long_chains_stay_in_proportion() {
    let links =
        ["1 + ", "f x ", "if a then b else ", "let a = 1 in ", "if a then b else let c = 1 in ", "r.a."];
    for link in links {
        let text = link.repeat(5_000) + "z";
        assert!(formatted(&text).len() < 12 * text.len());
    }
}
