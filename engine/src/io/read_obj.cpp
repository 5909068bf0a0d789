#include "io/read_obj.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <set>

#include <glm/vec4.hpp>

#include "core/file_errors.hpp"
#include "core/strings.hpp"
#include "io/obj_statements.hpp"
#include "io/obj_trims.hpp"
#include "model/trim/join_faces.hpp"
#include "patch/nurbs_pieces.hpp"
#include "patchloom/core/limits.hpp"

namespace patchloom {
namespace {

/// A Bézier body lists where its segments meet.
std::vector<double> bezier_knots(const std::vector<double>& joints, std::uint32_t degree) {
    std::vector<double> knots;
    for (std::size_t i = 0; i < joints.size(); ++i) {
        knots.insert(knots.end(), degree + (i == 0 || i + 1 == joints.size() ? 1 : 0), joints[i]);
    }
    return knots;
}

class ObjReader {
public:
    ObjReader(std::string_view text, std::vector<std::string>& warnings)
        : in_(text), warnings_(warnings) {}

    Result<PatchSet> read(const JoinOptions& options, Sewing sewing) && {
        while (in_.next()) {
            read_statement();
        }
        if (pieces_.patches().empty()) {
            fail(ErrorCode::invalid_input, "found no free-form surface ('surf'){}",
                 has_polygons_ ? ": this file holds polygons, which are a mesh already; to smooth "
                                 "them, use --subdivide catmull-clark, or a scene's subdivision"
                               : "");
        }
        if (auto doubt = in_.numbers().doubt()) {
            warnings_.push_back(*std::move(doubt));
        }
        if (!is_trimmed_) {
            Result<PatchSet> joined = PatchSet::create(pieces_.patches(), options);
            return sewing == Sewing::never
                       ? std::move(joined)
                       : sewn_if_needed(std::move(joined), options, [&] { return faces_; });
        }
        auto [set, kept, faults] = trimming::join_faces(faces_, options, {});
        if (!set) {
            throw Failure({faults[0].error.code,
                           "this surface cannot be trimmed: " + faults[0].error.message, "",
                           face_lines_[faults[0].face]});
        }
        return *std::move(set);
    }

private:
    struct Loop {
        std::size_t line;
        bool is_hole;
        std::vector<TrimPiece> pieces{};
    };

    /// From `surf`, `curv` or `curv2` to `end`.
    struct Body {
        std::size_t line = 0;
        NurbsSurface surface;
        std::vector<Loop> loops;
    };

    void read_statement() {
        const std::string& keyword = in_.keyword();
        if (keyword == "v") {
            read_point();
        } else if (keyword == "vp") {
            const glm::dvec4 point{in_.number(0), in_.size() > 1 ? in_.number(1) : 0, 0,
                                   in_.size() > 2 ? in_.number(2) : 1};
            parameters_.push_back(point);
        } else if (keyword == "cstype") {
            rational_ = lower_case(in_.word(0)) == "rat";
            type_ = lower_case(in_.word(rational_ ? 1 : 0));
        } else if (keyword == "deg") {
            degrees_ = {degree(0), in_.size() > 1 ? degree(1) : 0};
        } else if (keyword == "surf") {
            read_surface();
        } else if (keyword == "curv2") {
            const NurbsSurface curve = read_body(0, parameters_, "vp").surface;
            curves_.push_back({curve.u, curve.points, curve.weights});
        } else if (keyword == "curv") {
            warn_once("curves in space ('curv') were passed over");
            while (in_.next() && in_.keyword() != "end") {
            }
        } else if (keyword == "f") {
            has_polygons_ = true;
            warn_once("polygons ('f') were passed over; only free-form surfaces are read");
        } else if (keyword == "parm" || keyword == "trim" || keyword == "hole" ||
                   keyword == "end") {
            fail_at(in_.line(), "'{}' belongs to no surface or curve", keyword);
        } else if (keyword == "call") {
            fail_at(in_.line(), "'call' is not supported; put the surfaces in one file");
        }
    }

    /// A position, then perhaps a weight, then perhaps a colour.
    void read_point() {
        if (in_.size() == 5 || in_.size() > 7) {
            fail_at(in_.line(), "'v' has {} values, so its weight cannot be told", in_.size());
        }
        const bool weighted = in_.size() == 4 || in_.size() == 7;
        const glm::dvec4 point{in_.number(0), in_.number(1), in_.number(2),
                               weighted ? in_.number(3) : 1};
        points_.push_back(point);
    }

    std::uint32_t degree(std::size_t i) {
        const double value = in_.number(i);
        if (value > static_cast<double>(limits::current(limits::Kind::degree))) {
            fail_limit_at(in_.line(), "the degree is {}; the limit is {}", value,
                          limits::current(limits::Kind::degree));
        }
        if (value < 0 || std::floor(value) != value) {
            fail_at(in_.line(), "'{}' is not a degree", excerpt(in_.word(i)));
        }
        return static_cast<std::uint32_t>(value);
    }

    Body read_body(std::size_t first_index, const std::vector<glm::dvec4>& pool,
                   std::string_view thing) {
        if (type_ != "bezier" && type_ != "bspline") {
            fail_at(in_.line(), "this needs a 'cstype' of bezier or bspline, not '{}'",
                    excerpt(type_));
        }
        Body body{in_.line(), {{degrees_.x}, {degrees_.y}}};
        for (std::size_t i = first_index; i < in_.size(); ++i) {
            const glm::dvec4& point = pool[in_.index(i, pool.size(), thing)];
            body.surface.points.emplace_back(point);
            if (rational_) {
                body.surface.weights.push_back(point.w);
            }
        }
        while (in_.next() && in_.keyword() != "surf" && in_.keyword() != "curv2") {
            if (in_.keyword() == "end") {
                return body;
            }
            read_body_statement(body);
        }
        fail_at(body.line, "the file is cut short, or what starts here has no 'end'");
    }

    void read_body_statement(Body& body) {
        if (in_.keyword() == "parm") {
            const std::string name = lower_case(in_.word(0));
            if (name != "u" && name != "v") {
                fail_at(in_.line(), "'parm' takes u or v, not '{}'", excerpt(name));
            }
            NurbsAxis& axis = name == "u" ? body.surface.u : body.surface.v;
            axis.knots.clear();
            for (std::size_t i = 1; i < in_.size(); ++i) {
                axis.knots.push_back(in_.number(i));
            }
            if (type_ == "bezier") {
                axis.knots = bezier_knots(axis.knots, axis.degree);
            }
        } else if (in_.keyword() == "trim" || in_.keyword() == "hole") {
            Loop& loop = body.loops.emplace_back(Loop{in_.line(), in_.keyword() == "hole"});
            for (std::size_t i = 0; i < in_.size(); i += 3) {
                loop.pieces.push_back({&curves_[in_.index(i + 2, curves_.size(), "curv2")],
                                       in_.number(i), in_.number(i + 1)});
            }
        } else if (in_.keyword() == "scrv" || in_.keyword() == "sp") {
            warn_once("special curves and points ('scrv', 'sp') were passed over");
        } else {
            read_statement();
        }
    }

    void read_surface() {
        const std::array<glm::dvec2, 2> ranges{
            {{in_.number(0), in_.number(1)}, {in_.number(2), in_.number(3)}}};
        Body body = read_body(4, points_, "v");
        for (std::size_t i = 0; i < 2; ++i) {
            NurbsAxis& axis = i == 0 ? body.surface.u : body.surface.v;
            if (axis.knots.empty() && type_ == "bezier") {
                axis.knots = bezier_knots({0, 1}, axis.degree);
            }
            if (ranges[i].x == ranges[i].y) {
                warn_once("a 'surf' has an empty range; the whole of its knots was taken");
            } else {
                axis.range = ranges[i];
            }
        }
        const Domain domain = at_line(body.line, [&] { return pieces_.add(body.surface); });
        TrimmedFace face{std::move(body.surface)};
        std::vector<std::vector<Curve>> outlines;
        std::vector<std::vector<Curve>> first_holes;  // Those before any `trim`.
        for (const Loop& loop : body.loops) {
            std::vector<Curve> curves = at_line(loop.line, [&] { return curves_of(loop.pieces); });
            is_trimmed_ |= loop.is_hole || !is_domain_boundary(curves, domain);
            std::ranges::transform(curves, std::back_inserter(face.trims),
                                   [](const Curve& curve) { return Trim{curve}; });
            if (!loop.is_hole || outlines.empty()) {
                (loop.is_hole ? first_holes : outlines).push_back(std::move(curves));
            }
        }
        // Those are holes in the whole surface, unless their outline was merely written after them.
        face.keeps_boundary = outlines.empty() || !encloses_all(outlines, first_holes);
        faces_.push_back(std::move(face));
        face_lines_.push_back(body.line);
    }

    template <class Work>
    static std::invoke_result_t<Work> at_line(std::size_t line, const Work& work) {
        try {
            return work();
        } catch (Failure& failure) {
            failure.error.line = line;
            throw;
        }
    }

    void warn_once(std::string_view warning) {
        if (warned_.insert(warning).second) {
            warnings_.push_back(fmt::format("line {}: {}", in_.line(), warning));
        }
    }

    ObjStatements in_;
    std::vector<std::string>& warnings_;
    std::set<std::string_view> warned_;
    std::vector<glm::dvec4> points_;      // With their weights, not multiplied by them.
    std::vector<glm::dvec4> parameters_;  // Likewise.
    std::deque<NurbsCurve> curves_;
    std::string type_;
    bool rational_ = false;
    glm::uvec2 degrees_{0};
    bool has_polygons_ = false;
    NurbsPieces pieces_;
    std::vector<TrimmedFace> faces_;
    std::vector<std::size_t> face_lines_;
    bool is_trimmed_ = false;
};

}  // namespace

Result<PatchSet> read_obj(std::string_view text, const JoinOptions& options, Sewing sewing,
                          std::vector<std::string>& warnings) {
    return ObjReader(text, warnings).read(options, sewing);
}

}  // namespace patchloom
