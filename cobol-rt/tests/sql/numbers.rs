use cobol_rt::prelude::*;

use crate::{first, on_each_database, run, value};

/// Stores an item in the only row of a table, and reads it into a new one.
#[track_caller]
fn round_trip<T: NumericItem + bytemuck::Pod>(rt: &mut RunUnit, texts: [&'static str; 2], item: T) {
    let mut back = T::initial();
    sql(texts[0]).bind(item).execute(rt).check().unwrap();
    sql(texts[1]).execute(rt).read(&mut back).check().unwrap();
    assert!(compare(item, back).is_eq(), "{} came back as {}", item.value(), back.value());
}

#[test]
fn numbers_of_every_usage_come_back_exactly() {
    on_each_database(|rt| {
        run(
            rt,
            &[
                "CREATE TABLE n (wide DECIMAL(38, 10), tiny DECIMAL(38, 38), pay DECIMAL(15, 2), \
             whole BIGINT, ratio DOUBLE)",
                "INSERT INTO n (whole) VALUES (0)",
            ],
        );
        let wide = ["UPDATE n SET wide = :x", "SELECT wide FROM n"];
        let tiny = ["UPDATE n SET tiny = :x", "SELECT tiny FROM n"];
        let pay = ["UPDATE n SET pay = :x", "SELECT pay FROM n"];
        let whole = ["UPDATE n SET whole = :x", "SELECT whole FROM n"];
        let ratio = ["UPDATE n SET ratio = :x", "SELECT ratio FROM n"];
        let mut random = fastrand::Rng::with_seed(10);
        for digits in (0..=38).chain([38; 5]) {
            let limit = 10_i128.pow(digits);
            let units = random.i128(1 - limit..limit);
            let (x, money) = (Number::new(units, 10), Number::new(units, 2));
            round_trip::<pic!("S9(28)V9(10)", Packed)>(rt, wide, temporary(&x));
            round_trip::<pic!("S9(28)V9(10)", SignLeadingSeparate)>(rt, wide, temporary(&x));
            round_trip::<pic!(Decimal34)>(rt, wide, temporary(&x));
            round_trip::<pic!("SV9(38)")>(rt, tiny, temporary(Number::new(units, 38)));
            round_trip::<pic!("S9(13)V99", FastPacked)>(rt, pay, temporary(&money));
            round_trip::<pic!("S9(13)V99", Binary)>(rt, pay, temporary(&money));
            round_trip::<pic!("9(9)PPP", UnsignedPacked)>(rt, pay, temporary(&money));
            round_trip::<pic!("$$,$$$,$$9.99-")>(rt, pay, temporary(&money));
            round_trip::<pic!(BinaryDouble)>(rt, whole, temporary(random.i64(..)));
            let float = Number::from_f64((random.f64() - 0.5) * 10_f64.powi(digits as i32 - 19));
            round_trip::<pic!(Double)>(rt, ratio, temporary(&float));
            round_trip::<pic!(Float)>(rt, ratio, temporary(&float));
        }
        round_trip::<pic!(BinaryDouble)>(rt, whole, temporary(i64::MIN));
        round_trip::<pic!(UnsignedDouble)>(rt, wide, temporary(u64::MAX));
    });
}

#[test]
fn a_receiver_loses_its_fraction_but_never_a_digit_or_its_sign() {
    on_each_database(|rt| {
        run(
            rt,
            &[
                "CREATE TABLE n (pay DECIMAL(7, 2), days INTEGER, ratio DOUBLE, note VARCHAR(9))",
                "INSERT INTO n VALUES (-123.99, 32767, 0.3, ' 12.5')",
            ],
        );
        let (mut tenths, mut unsigned) = (<pic!("S999V9")>::initial(), <pic!("999")>::initial());
        let mut small = <pic!("S9(4)", Binary)>::initial();
        let mut indicator = small;
        let mut ask = |text| sql(text).execute(rt);
        assert_eq!(ask("SELECT pay FROM n").read(&mut tenths).status().code(), 0);
        assert!(tenths == dec!(-123.9));
        assert_eq!(ask("SELECT days FROM n").read(&mut tenths).status().code(), -304);
        assert_eq!(ask("SELECT pay FROM n").read(&mut unsigned).status().code(), -304);
        assert!(tenths == dec!(-123.9) && unsigned == 0);
        let both = ask("SELECT days, days FROM n").read(&mut unsigned).indicator(&mut indicator);
        let status = both.read(&mut small).status();
        assert_eq!((status.code(), status.state(), status.is_warning()), (304, "01515", true));
        assert_eq!((indicator.to_i64(), small.to_i64()), (-2, 32767));
        assert_eq!(ask("SELECT days + 1 FROM n").read(&mut small).status().code(), -304);
        ask("SELECT ratio FROM n").read(&mut tenths).check().unwrap();
        assert!(tenths == dec!(0.3));
        ask("SELECT note FROM n").read(&mut tenths).check().unwrap();
        assert!(tenths == dec!(12.5));
        assert_eq!(ask("SELECT 'x' FROM n").read(&mut tenths).status().code(), -420);
        assert_eq!(
            ask("SELECT pay FROM n").read(&mut <pic!("X(6)")>::initial()).status().code(),
            -304
        );
        assert_eq!(value(rt, "SELECT pay FROM n"), "-123.99");
        let from_text = sql("UPDATE n SET pay = :text, note = :number").bind(" 7.5 ").bind(tenths);
        from_text.execute(rt).check().unwrap();
        assert_eq!(
            [value(rt, "SELECT pay FROM n"), value(rt, "SELECT note FROM n")],
            ["7.50", "12.5"]
        );
        assert_eq!(sql("UPDATE n SET pay = :text").bind("x").execute(rt).status().code(), -420);
    });
}

#[test]
fn bad_digits_are_an_error_unless_they_are_null() {
    on_each_database(|rt| {
        run(rt, &["CREATE TABLE n (id INTEGER)"]);
        let (mut packed, mut zoned) = (<pic!("S9(5)", Packed)>::initial(), <pic!("99")>::initial());
        packed.raw_mut().set(SPACES);
        zoned.raw_mut().set(SPACES);
        let insert = || sql("INSERT INTO n VALUES (:id)");
        assert_eq!(insert().bind(packed).execute(rt).status().code(), -310);
        assert_eq!(insert().bind(zoned).execute(rt).status().code(), -310);
        assert_eq!(insert().bind(packed).indicator(&-1).execute(rt).status().code(), 0);
        packed.as_mut().copy_from_slice(b"\x00\x04\x2F");
        assert_eq!(insert().bind(packed).indicator(&0).execute(rt).status().code(), 0);
        let mut indicator = <pic!("S9(4)", Native)>::initial();
        let null = sql("SELECT id FROM n WHERE id IS NULL").execute(rt).read(&mut packed);
        assert_eq!(null.indicator(&mut indicator).status().code(), 0);
        assert!(indicator == -1 && packed == 42);
        let twice =
            sql("SELECT :a + :b + :a FROM n WHERE :c IS NULL AND id = :b").bind(1).bind(packed);
        assert_eq!(first(twice.bind("").indicator(&indicator).execute(rt)), "44");
    });
}
