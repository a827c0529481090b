use rd_chart::{Dash, Ink, Layer, Look, Marker, Panel, Plot, Shape, Symbol};
use rd_core::{Bernoulli, BlockLength, Codebook};

use crate::number::result;
use crate::parameters::parameters;
use crate::recipe::{Outline, Recipe, Review, Sketch, Title, axes, keys};
use crate::theory::code;
use crate::theory::model::Model;
use crate::theory::trace::{Trace, WHOLE_CURVE};
use crate::{Domain, Error, Key, Kind, Value};

const CODEWORDS: &str = "codewords";
/// One codeword lies on the curve, and a sum's rounding must not be shown as a gap.
const LEAST_GAP: f64 = 1e-13;

pub(super) const KIND: Kind = Kind::new::<CodebookExample>(
    "codebook_example",
    "The best short code: its cube, its table, and its distance from R(D)",
)
.full_width();

parameters! {
    struct CodebookExample {
        source: Bernoulli = keys::p(),
        n: BlockLength = keys::n(code::MAX_LENGTH).or(Value::Number(3.0)),
        codewords: usize = Key::new(
            CODEWORDS,
            "The number of codewords M, at most 2^n",
            Domain::Whole(1, 1 << code::MAX_LENGTH),
        )
        .or(Value::Number(4.0)),
    }
}

impl Recipe for CodebookExample {
    fn review(&self, review: &mut Review) -> Result<(), Error> {
        let (n, words) = (self.n.get(), 1 << self.n.get());
        if self.codewords > words {
            let message =
                format!("must be from 1 to {words}, the number of words of length n = {n}");
            review.refuse(CODEWORDS, message);
        }
        Ok(())
    }

    fn outline(&self) -> Vec<Outline> {
        vec![
            Outline::without_axes(&[]),
            Outline::without_axes(&["probability", "codeword", "distortion"]),
            Outline::plot([axes::DISTORTION, axes::RATE], ["limit", "gap", "code"]),
        ]
    }

    fn results(&self) -> Vec<String> {
        ["rate", "mean_distortion", "limit", "gap"].map(String::from).into()
    }

    fn sketch(&self) -> Result<Sketch, Error> {
        let code = Codebook::optimal(self.source, self.n, self.codewords)?;
        let model = Model::Bernoulli(self.source);
        let (distortion, rate) = (code.mean_distortion(), code.rate());
        let limit = model.at(distortion)?.rate;
        let gap = Some(rate - limit).filter(|&gap| gap > LEAST_GAP);

        let curve = Trace::new(&model, None, WHOLE_CURVE)?
            .layer("limit", Look::line(Ink::Foreground, Dash::Solid), |point| point.rate)
            .labelled("Shannon limit $R(D)$");
        let arrow = gap.map(|gap| {
            Layer::new("gap", Look::new(Ink::Foreground), [(distortion, limit), (distortion, rate)])
                .with_shape(Shape::Arrow)
                .annotation()
                .labelled_beside(format!("Gap ${}$", result(gap, 3)))
        });
        let diamond = Look::new(Ink::Palette(6)).with_marker(Marker::new(Symbol::Diamond).large());
        let point = Layer::new("code", diamond, [(distortion, rate)]).labelled(format!(
            "This code: $D = {}$, $R = {}$",
            result(distortion, 3),
            result(rate, 3)
        ));
        let layers = [Some(curve), arrow, Some(point)].into_iter().flatten().collect();
        let panels = [
            Panel::from(code::cube(&code)).headed("Words (hollow) go to codewords (filled)"),
            Panel::from(code::table(&code)).headed("The encoder"),
            Panel::from(Plot::new(axes::distortion(), axes::rate(), layers))
                .headed("The code against the limit for long blocks"),
        ];
        let subject =
            format!("The best code with $n = {}$ and $M = {}$,", self.n.get(), self.codewords);
        Ok(Sketch::new(Title::new(subject, [model.phrase()]), panels).with_results([
            ("rate", rate),
            ("mean_distortion", distortion),
            ("limit", limit),
            ("gap", gap.unwrap_or(0.0)),
        ]))
    }
}
