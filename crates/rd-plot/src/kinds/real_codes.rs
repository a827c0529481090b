use rayon::prelude::*;
use rd_chart::{Dash, Ink, Layer, Look, Marker, Plot, Symbol};
use rd_core::{Bernoulli, BlockLength, Codebook, MeanDistortion, NamedCode, Side};

use crate::number::{equation, outward};
use crate::parameters::{choices, parameters};
use crate::recipe::{Outline, Recipe, Review, Sketch, Title, axes, keys};
use crate::theory::model::Model;
use crate::theory::trace::{Trace, WHOLE_CURVE};
use crate::{Domain, Error, Key, Kind, Value};

const CODEWORDS: &str = "codewords";
/// The bounds are computed at this many sizes for each doubling, which shows no corners.
const SIZES_PER_BIT: usize = 4;
/// Up to this length a search takes at most 50 ms, and beyond it up to a second.
const LONGEST_QUICK: usize = 12;
const MOST_QUICK_SEARCHES: usize = 500;
const MOST_SLOW_SEARCHES: usize = 40;

pub(super) const KIND: Kind = Kind::new::<RealCodes>(
    "real_codes",
    "Real codes of one length, beside R(D) and the bounds on their mean distortion",
)
.slow();

parameters! {
    struct RealCodes {
        source: Bernoulli = keys::p(),
        n: BlockLength = keys::n(Codebook::MAX_GIVEN_LENGTH).or(Value::Number(10.0)),
        codewords: Option<Vec<usize>> = Key::new(
            CODEWORDS,
            "The sizes of the codes to search for; by default, each power of 2",
            Domain::Whole(1, 1 << Codebook::MAX_SEARCH_LENGTH),
        )
        .sweep(None),
        named: Option<Named> =
            Key::new("code", "A named code to draw as well", Domain::Choice(NAMES)),
    }
}

/// A code's name as `rd-core` reads it, and as the legend has it.
struct Named(&'static str, &'static str);

choices!(const NAMES: Named = {
    "hamming7" => Named("hamming7", "Hamming $(7, 4)$"),
    "hamming15" => Named("hamming15", "Hamming $(15, 11)$"),
    "golay23" => Named("golay23", "Golay $(23, 12)$"),
});

impl Recipe for RealCodes {
    fn review(&self, review: &mut Review) -> Result<(), Error> {
        let (n, longest, sizes) = (self.n.get(), Codebook::MAX_SEARCH_LENGTH, self.sizes());
        let most = if n <= LONGEST_QUICK { MOST_QUICK_SEARCHES } else { MOST_SLOW_SEARCHES };
        if n > longest && (self.named.is_none() || self.codewords.is_some()) {
            review.warn(keys::N, format!("is above {longest}, so no codes are searched for"));
        } else if sizes.last().is_some_and(|&size| size > 1 << n) {
            let words = 1 << n;
            review.refuse(
                CODEWORDS,
                format!("must be from 1 to {words}, the number of words of length n = {n}"),
            );
        } else if sizes.len() > most {
            let count = sizes.len();
            review.refuse(
                CODEWORDS,
                format!("asks for {count} codes; the limit at n = {n} is {most}"),
            );
        }
        Ok(())
    }

    fn outline(&self) -> Vec<Outline> {
        let ids = ["band", "achievability", "converse", "limit", "codes", "named"];
        vec![Outline::plot([axes::DISTORTION, axes::RATE], ids)]
    }

    fn results(&self) -> Vec<String> {
        let middle = ["codewords", "mean_distortion", "limit", "converse", "achievability"];
        let middle = middle
            .into_iter()
            .filter(|_| !self.sizes().is_empty())
            .map(|name| format!("middle.{name}"));
        let named =
            ["named.mean_distortion", "named.rate"].into_iter().filter(|_| self.named.is_some());
        middle.chain(named.map(String::from)).collect()
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let model = Model::Bernoulli(self.source);
        let search = |size| Codebook::search(self.source, self.n, size);
        let codes: Vec<Codebook> =
            self.sizes().into_par_iter().with_max_len(1).map(search).collect::<Result<_, _>>()?;
        let point = |code: &Codebook| (code.mean_distortion(), code.rate());

        let [lower, upper] = self.bounds()?;
        let limit = Trace::new(&model, None, WHOLE_CURVE)?
            .layer("limit", Look::line(Ink::Foreground, Dash::Solid), |point| point.rate)
            .labelled("Shannon limit $R(D)$");
        let mut layers =
            vec![Layer::between("band", [&lower, &upper], Ink::BLUE, 0.14), upper, lower, limit];
        if !codes.is_empty() {
            let look = Look::new(Ink::GREEN).with_marker(Marker::new(Symbol::Circle));
            layers.push(
                Layer::new("codes", look, codes.iter().rev().map(point))
                    .labelled("Codes found by search"),
            );
        }
        let mut results = self.middle_results(&codes)?;
        if let Some(Named(name, label)) = self.named {
            let (distortion, rate) =
                point(&Codebook::named(self.source, name.parse::<NamedCode>()?));
            let look = Look::new(Ink::Palette(6)).with_marker(Marker::new(Symbol::Diamond).large());
            layers.push(Layer::new("named", look, [(distortion, rate)]).labelled(label));
            results.extend([("named.mean_distortion", distortion), ("named.rate", rate)]);
        }
        let plot = Plot::new(
            axes::distortion().labelled("Mean distortion $D$"),
            axes::rate().starting_at(0.0),
            layers,
        );
        let setting = [equation("p", self.source.p().get()), equation("n", self.n.get() as f64)];
        let noise = 1e-6 * self.source.max_distortion();
        Ok(Sketch::new(Title::new("Real codes and their bounds", setting), [plot])
            .with_results(results)
            .with_noise(noise))
    }
}

impl RealCodes {
    /// The sizes to search for, in rising order.
    fn sizes(&self) -> Vec<usize> {
        let powers = || (0..=self.n.get()).map(|bits| 1 << bits).collect();
        let mut sizes = self.codewords.clone().unwrap_or_else(powers);
        sizes.retain(|_| self.n.get() <= Codebook::MAX_SEARCH_LENGTH);
        sizes.sort_unstable();
        sizes.dedup();
        sizes
    }

    fn bracket(&self, size: usize) -> Result<MeanDistortion, Error> {
        Ok(self.source.mean_distortion(self.n, (size as f64).log2())?)
    }

    /// The converse and the achievability, from the largest code to the smallest.
    fn bounds(&self) -> Result<[Layer; 2], Error> {
        let n = self.n.get();
        let graded = (0..=SIZES_PER_BIT * n)
            .map(|step| (step as f64 / SIZES_PER_BIT as f64).exp2().round() as usize);
        let mut sizes: Vec<usize> = graded.chain(self.sizes()).collect();
        sizes.sort_unstable_by(|a, b| b.cmp(a));
        sizes.dedup();
        let brackets: Vec<_> =
            sizes.par_iter().map(|&size| self.bracket(size)).collect::<Result<_, _>>()?;
        let layer = |id, look, end: fn(&MeanDistortion) -> f64, label: &str| {
            let rates = sizes.iter().map(|&size| (size as f64).log2() / n as f64);
            Layer::new(id, look, brackets.iter().map(end).zip(rates))
                .labelled(format!("{label}, {}", equation("n", n as f64)))
        };
        Ok([
            layer("converse", Look::thin(Ink::RED, Dash::Dashed), |it| it.lower, "Converse"),
            layer(
                "achievability",
                Look::thin(Ink::BLUE, Dash::DashDot),
                |it| it.upper,
                "Achievability",
            ),
        ])
    }

    /// The middle one of the codes, against the limit and the bounds at its size.
    fn middle_results(&self, codes: &[Codebook]) -> Result<Vec<(&'static str, f64)>, Error> {
        let Some(code) = codes.get(codes.len() / 2) else { return Ok(Vec::new()) };
        let bracket = self.bracket(code.codewords().len())?;
        let (converse, achievability) =
            (outward(bracket.lower, Side::Converse), outward(bracket.upper, Side::Achievability));
        Ok(vec![
            ("middle.codewords", code.codewords().len() as f64),
            ("middle.mean_distortion", code.mean_distortion()),
            ("middle.limit", self.source.distortion_rate(code.rate())),
            ("middle.converse", converse),
            ("middle.achievability", achievability),
        ])
    }
}
