#include "pg/records/warnings.h"

#include "core/records/columns.h"

namespace editdist::records {

void report(const Warning& warning, const Input& input) {
  const char* const field = input.names[warning.column];
  const auto count = static_cast<long long>(warning.count);
  switch (warning.kind) {
    case Warning::Kind::few_rows:
      ereport(WARNING, errmsg("too few rows to learn from"),
              errdetail("With %lld distinct rows, the weights are mostly defaults.", count),
              errhint("Review the result, or select more rows."));
      return;
    case Warning::Kind::few_fields:
      ereport(WARNING, errmsg("too few fields to tell the entities apart"),
              errdetail("Rows of different entities may agree in all of them by chance."),
              errhint("Select more fields, or fields with more distinct values."));
      return;
    case Warning::Kind::many_fields:
      ereport(WARNING, errmsg("field \"%s\" is ignored because there are too many", field),
              errdetail("Only the %d most informative of %lld fields are compared.", max_fields,
                        max_fields + count),
              errhint("Select only the fields that identify an entity."));
      return;
    case Warning::Kind::redundant_field:
      ereport(WARNING, errmsg("field \"%s\" is ignored because it repeats other fields", field),
              errhint("Leave it out of the query."));
      return;
    case Warning::Kind::irrelevant_field:
      ereport(WARNING, errmsg("field \"%s\" is ignored because it agrees only by chance", field),
              errdetail("It differs in rows that are alike in all other fields."),
              errhint("If it tells entities apart, name it in must_agree. If not, leave it out of "
                      "the query."));
      return;
    case Warning::Kind::blocking_field:
      ereport(WARNING, errmsg("field \"%s\" alone blocks most matches", field),
              errdetail("About %lld pairs of rows differ in it and are alike in all other fields, "
                        "as relatives would be. They were kept apart.",
                        count),
              errhint("If it says nothing about the entity, leave it out of the query."));
      return;
    case Warning::Kind::large_cluster:
      ereport(WARNING,
              errmsg("cluster %s is far larger than the rest", input.ids->text_of(warning.row)),
              errdetail("It has %lld rows.", count),
              errhint("If they share a placeholder, make it NULL in the query, as with nullif()."));
      return;
    case Warning::Kind::dissolved_cluster:
      ereport(
          WARNING,
          errmsg("rows like row %s were not merged into a cluster far larger than the rest",
                 input.ids->text_of(warning.row)),
          errdetail("It would have had %lld rows, which agree in only some fields.", count),
          errhint("If they share a placeholder, make it NULL in the query, as with nullif(). If "
                  "they are one entity, leave out the fields that vary."));
      return;
    case Warning::Kind::doubtful:
      ereport(WARNING, errmsg("many matches are in doubt"),
              errdetail("The best matches of %lld distinct rows are near even odds, as in a range "
                        "of similar products or between lists that hardly overlap.",
                        count),
              errhint("Review the result by score, raise min_score, or name a field such as a "
                      "model number in must_agree. If the rows come from two lists, use "
                      "editdist_link."));
      return;
    case Warning::Kind::unsettled:
      ereport(WARNING, errmsg("the weights of the fields did not settle"),
              errdetail("Matches and other similar rows are not clearly apart."),
              errhint("Review the result by score, raise min_score, or select more fields."));
      return;
  }
  elog(ERROR, "unrecognized kind of warning: %d", static_cast<int>(warning.kind));
}

}  // namespace editdist::records
