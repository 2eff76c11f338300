import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { counted } from "../../model/faults.js";
import { type Answers, answerFor, type TableAnswers } from "./answers.js";
import { Choice, type Options, Remarks } from "./controls.js";
import type { CellFault, FoundTable } from "./found.js";

const FAULTS_SHOWN = 3;
const FOUND = ["", "As found"] as const;
const SETTINGS: readonly (readonly [key: "decimal" | "delimiter" | "encoding", label: string, options: Options])[] = [
  ["decimal", "Decimal mark", [FOUND, ["point", "Point: 1,234.5"], ["comma", "Comma: 1.234,5"]]],
  [
    "delimiter",
    "Delimiter",
    [FOUND, [",", "Comma"], [";", "Semicolon"], ["tab", "Tab"], ["|", "Bar"], ["space", "Spaces"]],
  ],
  [
    "encoding",
    "Encoding",
    [
      FOUND,
      ["utf-8", "UTF-8"],
      ["windows-1252", "Western European"],
      ["windows-1250", "Central European"],
      ["windows-1251", "Cyrillic"],
      ["windows-1253", "Greek"],
      ["windows-1254", "Turkish"],
      ["shift_jis", "Japanese"],
      ["gbk", "Simplified Chinese"],
      ["big5", "Traditional Chinese"],
      ["euc-kr", "Korean"],
    ],
  ],
];

function usesOf({ use, isBatch }: FoundTable): Options {
  const scenarios: Options = isBatch
    ? [
        ["scenarios", "Scenarios: a batch"],
        ["entity", "Scenarios: its own entity"],
      ]
    : [["scenarios", "Scenarios"]];
  return [
    ...(use ? [] : [["", "Choose…"] as const]),
    ...scenarios,
    ["hierarchy", "Hierarchy"],
    ["rules", "Rules"],
    ["none", "Leave out"],
  ];
}

function FaultLine({ fault: { place, message, row }, label }: { fault: CellFault; label: string }): JSX.Element {
  const [, line] = /:(\d+)$/.exec(place) ?? [];
  const where = line ? `Row ${line}: ` : place && !place.startsWith(label) ? `${place}: ` : "";
  return (
    <>
      <p class="fault">
        {where
          ? where + message
          : message.replace(/^(the|no|it|there|every|has) /, (word) => word[0].toUpperCase() + word.slice(1))}
      </p>
      {row && (
        <table class="cells">
          <tr>
            {row.map(({ heading }) => (
              <th>{heading}</th>
            ))}
          </tr>
          <tr>
            {row.map(({ text, isFaulty }) => (
              <td>{isFaulty ? <mark>{text || "(empty)"}</mark> : text}</td>
            ))}
          </tr>
        </table>
      )}
    </>
  );
}

interface RowProps {
  table: FoundTable;
  answers: TableAnswers;
  onAnswer(change: TableAnswers): void;
}

function TableRow({ table, answers, onAnswer }: RowProps): JSX.Element {
  const { label, use, format, summary, remarks, faults } = table;
  const settings = SETTINGS.filter(([key]) => format === "text" || (format === "sheet" && key === "decimal"));
  const isUnsettled = [...faults.map(({ message }) => message), ...remarks.map(({ text }) => text)].some((text) =>
    /set (decimal|delimiter|encoding)/i.test(text),
  );
  // Once open, the settings stay so: the one that mends a fault has the focus.
  const [isOpen, setOpen] = useState<boolean>();
  const lines = faults.map((fault) => <FaultLine fault={fault} label={label} />);
  return (
    <li class={faults.length > 0 ? "faulty" : undefined}>
      <strong>{label}</strong>
      <Choice
        name={`Use of ${label}`}
        control={`use ${label}`}
        value={answers.use ?? use}
        options={usesOf(table)}
        onChoice={(chosen) => onAnswer({ use: chosen as TableAnswers["use"] })}
      />
      <div>
        {summary && <p>{summary}</p>}
        {!use && <p class="to-check">Does this sheet hold scenarios? Each sheet that you choose becomes an entity.</p>}
        <div role="alert">{lines.slice(0, FAULTS_SHOWN)}</div>
        {lines.length > FAULTS_SHOWN && (
          <details>
            <summary>{counted(lines.length - FAULTS_SHOWN, "more fault")}</summary>
            {lines.slice(FAULTS_SHOWN)}
          </details>
        )}
        {faults.length > 0 && !isUnsettled && (
          <p class="note">Mend the file and open it again, or leave it out and go on with the others.</p>
        )}
        <Remarks remarks={remarks} />
        {use && use !== "none" && settings.length > 0 && (
          <details open={isOpen ?? isUnsettled} onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
            <summary aria-label={`How ${label} is read`}>How it is read</summary>
            <div class="choices">
              {settings.map(([key, name, options]) => (
                <Choice
                  label={name}
                  name={`${name} of ${label}`}
                  value={answers[key]}
                  options={options}
                  onChoice={(chosen) => onAnswer({ [key]: chosen })}
                />
              ))}
            </div>
          </details>
        )}
      </div>
    </li>
  );
}

/** Every file and sheet: what it is used as, what it holds, and what is wrong with it. */
export function TableList({
  tables,
  answers,
  onAnswers,
}: {
  tables: readonly FoundTable[];
  answers: Answers;
  onAnswers(change: Answers): void;
}): JSX.Element {
  return (
    <ul class="given">
      {tables.map((table) => {
        const own = answerFor(answers.tables, table.label) ?? {};
        const onAnswer = (change: TableAnswers): void =>
          onAnswers({ tables: { ...answers.tables, [table.label]: { ...own, ...change } } });
        return <TableRow key={table.label} table={table} answers={own} onAnswer={onAnswer} />;
      })}
    </ul>
  );
}
