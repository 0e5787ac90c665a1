import { describe, expect, test } from "vitest";
import { loadCase } from "../../src/formats/load-case";
import { refusal } from "../support/cases";
import { forms } from "./table-forms";

const grid = { "generators.csv": "id,bus,pMax,variableCost\nG,A,90000,10\n", "loads.csv": "id,bus\nD,A\n" };
const about = (hours: number) => ({ "about.csv": `field,value\nperiodHours,${hours}\n` });
/** The header and the times, parted by bars. The load is 100, 101, … */
const forecast = (text: string, title = "") => {
  const [header, ...times] = text.split("|");
  return { "forecast.csv": `${title}${header},D\n${times.map((time, row) => `${time},${100 + row}\n`).join("")}` };
};
const numbered = (date: string, last: number, first = 1) =>
  Array.from({ length: last - first + 1 }, (_, index) => `${date},${first + index}`).join("|");
/** Puts a date before each time. */
const on = (date: string, text: string) => text.replaceAll("|", `|${date}`);

describe.each(forms)("in %s", (_, save) => {
  const load = (files: object) => loadCase(save({ ...grid, ...files }));

  test.each<[string, number?]>([
    ["time|00:00-01:00|01:00-02:00|02:00-03:00"],
    ["time|22:00 – 23:00|23:00 – 00:00|00:00 – 01:00"],
    ["time|23:00-24:00|00:00-01:00"],
    ["time|00:00-00:59|01:00-01:59"],
    ["time|00:00:00-00:14:59|00:15:00-00:29:59|00:30:00-00:44:59", 0.25],
    ["time|00:00-00:30", 0.5],
    ["Hours|22 - 23|23 - 00|00 - 01"],
    ["Hora|0-1|1-2|2-3"],
    ["time|2024-02-05 00:00-01:00|2024-02-05 01:00-02:00"],
    ["time|2024-02-05 04:00-05:00|2024-02-05 05:00-05:00|2024-02-05 06:00-05:00"],
    ["time|2024-11-03T01:00-04:00|2024-11-03T01:00-05:00"],
    ["time|2024-02-05T00:00Z/2024-02-05T00:30Z|2024-02-05T00:30Z/2024-02-05T01:00Z", 0.5],
    ["Time (UTC)|05.02.2024 00:00 - 05.02.2024 01:00|05.02.2024 01:00 - 05.02.2024 02:00"],
    ["MTU|31.01.2024 23:00 - 01.02.2024 00:00 (CET/CEST)|01.02.2024 00:00 - 01.02.2024 01:00 (CET/CEST)"],
    ["Time (CET/CEST)|27.10.2024 02:00 - 27.10.2024 03:00|27.10.2024 02:00 - 27.10.2024 03:00"],
    ["MTU|31/03/2024 01:45:00 (CET) - 31/03/2024 03:00:00 (CEST)|31/03/2024 03:00:00 - 31/03/2024 03:15:00", 0.25],
    [
      "MTU|26/10/2025 02:45:00 (CEST) - 26/10/2025 02:00:00 (CET)|26/10/2025 02:00:00 (CET) - 26/10/2025 02:15:00 (CET)",
      0.25,
    ],
    ["period|2024-02-05T00|2024-02-05T01|2024-02-05T02"],
    ["period|2024-02-05T23-05|2024-02-06T00-05|2024-02-06T01-05"],
    ["Timestamp (Hour Ending)|4/27/2022 11 p.m. CDT|4/28/2022 12 a.m. CDT|4/28/2022 1 a.m. CDT"],
    ["Timestamp (Hour Ending)|3/10/2024 1 a.m. EST|3/10/2024 3 a.m. EDT|3/10/2024 4 a.m. EDT"],
    ["Timestamp (Hour Ending)|11/3/2024 12 a.m. EDT|11/3/2024 1 a.m. EDT|11/3/2024 1 a.m. EST"],
    [
      "Data Date,Hour Number,Local Time at End of Hour,UTC Time at End of Hour|" +
        "11/03/2024,1,11/03/2024 1:00:00 AM,11/03/2024 5:00:00 AM|11/03/2024,2,11/03/2024 1:00:00 AM,11/03/2024 6:00:00 AM|" +
        "11/03/2024,3,11/03/2024 2:00:00 AM,11/03/2024 7:00:00 AM",
    ],
    // ERCOT
    [on("11/03/2024,", "DeliveryDate,HourEnding|01:00|02:00|02:00|03:00")],
    [on("03/10/2024,", "DeliveryDate,HourEnding|01:00|02:00|04:00|05:00")],
    [on("11/03/2024,", "OperDay,HourEnding,DSTFlag|01:00,N|02:00,N|02:00,Y|03:00,N")],
    [on("11/03/2024,", "Delivery Date,Hour Ending,Repeated Hour Flag|1,N|2,N|2,Y|3,N")],
    [on("11/03/2024 ", "Hour Ending|01:00|02:00|02:00 DST|03:00")],
    [on("11/03/2024 ", "SCED Time Stamp,RepeatedHourFlag|01:50:00,N|01:55:00,N|01:00:00,Y|01:05:00,Y"), 1 / 12],
    [on("11/03/2024,", "DeliveryDate,DeliveryHour,DeliveryInterval,DSTFlag|1,4,N|2,1,N|2,2,N|2,3,N|2,4,N|2,1,Y"), 0.25],
    [on("03/10/2024,", "Delivery Date,Delivery Hour,Delivery Interval|2,3|2,4|4,1|4,2"), 0.25],
    ["DeliveryDate,DeliveryHour,DeliveryInterval|11/02/2024,24,3|11/02/2024,24,4|11/03/2024,1,1", 0.25],
    // NYISO
    [on("11/03/2024 ", "Time Stamp,Time Zone|00:00:00,EDT|01:00:00,EDT|01:00:00,EST|02:00:00,EST")],
    [on("03/10/2024 ", "Time Stamp,Time Zone|01:50:00,EST|01:55:00,EST|03:00:00,EDT"), 1 / 12],
    [on("11/03/2024 ", "Time Stamp|00:00|01:00|01:00|02:00")],
    // ISO New England
    [on("11/03/2024,", "Date,Hour Ending|01|02|02X|03")],
    [on("2024-11-03,", `Date,Hr_End|1|2|02X|${numbered("", 24, 3).replaceAll(",", "")}`) + "|2024-11-04,1"],
    [on("03/10/2024,", "Date,Hour Ending|01|03|04")],
    ["Hour Ending|02/05/2024 23:00|02/05/2024 24:00|02/06/2024 01:00"],
    ["Date,Time|2024-02-05,23:00|2024-02-05,00:00|2024-02-06,01:00"],
    ["Date,HE|2024-02-05,HE23|2024-02-05,HE24|2024-02-06,HE01"],
    ["hour|23|24|1"],
    ["time|0000|0030|0100", 0.5],
    ["time|45323.95833|45323.97917|45324", 0.5],
    ["day,period|31,47|31,48|1,1", 0.5],
    ["period (1 h)|1|2"],
    ["hour|0|0.5|1", 0.5],
    ["time (min)|0|15|30", 0.25],
    [
      "time,local_time|2019-03-31 00:00,2019-03-31 01:00|2019-03-31 01:00,2019-03-31 03:00|2019-03-31 02:00,2019-03-31 04:00",
    ],
    [
      "utc_timestamp,cet_cest_timestamp|2015-01-01T00:00:00Z,2015-01-01T01:00:00+0100|2015-01-01T00:15:00Z,2015-01-01T01:15:00+0100",
      0.25,
    ],
    ["FechaHora|2024-02-05 00:00:00|2024-02-05 01:00:00"],
    ["Zeitpunkt|Mo 05.02.2024 23:00 Uhr|Di 06.02.2024 00:00 Uhr"],
    ["Aika|5.2.2024 23.00|6.2.2024 0.00"],
    ["Cuándo|31-dic-2023 23h00|1-ene-2024 00h00"],
    ["time|20240205T23Z|20240206T00Z"],
    ["time|2024020523|2024020600"],
    ["time|1707091200|1707093000", 0.5],
    ["From,To|00:00,00:30|00:30,01:00", 0.5],
    ["Year,Month,Day,Period|2020,1,31,24|2020,2,1,1"],
    ["Year,Month,Day,Hour,Minute|2020,1,31,23,30|2020,2,1,0,0", 0.5],
    ["time|2025-10-02 00:00|2025-10-02 00:15|2025-10-02 00:30|2025-10-02 00:45", 0.25],
    ["time|00:00|02:00|04:00", 2],
    ["date,period|2024-02-05,47|2024-02-05,48|2024-02-06,1", 0.5],
    [`date,period|${numbered("2024-10-27", 50, 49)}|2024-10-28,1`, 0.5],
    [`date,hour|${numbered("2024-10-27", 25)}`],
    [`date,hour|2024-03-10,2|${numbered("2024-03-10", 24, 4)}|2024-03-11,1`],
    [`date,period|${numbered("2024-02-05", 24)}|${numbered("2024-02-06", 48, 25)}`],
  ])("%s", async (text, hours) => {
    const system = await load(forecast(text));
    expect(system.periodHours).toBe(hours);
    expect(system.loads[0].forecast).toEqual(
      text
        .split("|")
        .slice(1)
        .map((_, row) => 100 + row),
    );
  });

  test.each<[string, number]>([
    [`date,period|${numbered("2024-02-05", 48)}`, 0.5],
    ["Settlement Period|1|2", 0.5],
    ["date|2024-01-31|2024-02-01", 24],
    ["time|00:00|00:10", 1 / 6],
  ])("a stated length settles %s", async (text, hours) => {
    expect((await load({ ...forecast(text), ...about(hours) })).periodHours).toBe(hours);
  });

  test.each([
    '# Site output, simulated\n# {"site": {"name": "north", "height": "80"}, "year": "2019"}\n',
    '"North" site, 5" of snow\n',
    '"unclosed\n\n',
    "# Power in MW, prices in $/MWh, Gwynedd, awkward\n",
  ])("a title may hold %s", async (title) => {
    const system = await load(forecast("time|00:00|01:00", title));
    expect(system.loads[0].forecast).toEqual([100, 101]);
    expect(system.notes).toBeUndefined();
  });

  test("a change of clocks gives a note, since a lost row would look the same", async () => {
    const { notes } = await load(forecast(on("2024-03-31 ", "time|00:00|01:00|03:00")));
    expect(notes).toEqual(['The clocks were taken to change before "2024-03-31 03:00" in the forecast.']);
  });

  test("a unit that may be a remark gives a note", async () => {
    const { notes } = await load(forecast("period|1", "A study of 2 GW of wind\n"));
    expect(notes).toEqual(["Row 1 of the table forecast mentions GW; its values were read as MW and MWh."]);
  });

  const hours = "time|00:00|01:00";
  test.each<[object, string]>([
    [forecast(`date,period|${numbered("2024-02-05", 48)}`), "periodHours"],
    [forecast(`date,hour|${numbered("2024-02-05", 25)}`), "25 periods on its date"],
    [forecast(`date,period|${numbered("2024-02-05", 40, 30)}`), "periodHours"],
    [forecast(`date,period|${numbered("2024-02-05", 12)}|2024-02-06,1`), "periodHours"],
    [forecast(`Year,Month,Day,Period|${numbered("2020,1,1", 288)}`), "periodHours"],
    [{ ...forecast(`date,period|${numbered("2024-02-05", 48)}`), ...about(1) }, "periodHours"],
    [forecast("Settlement Date,Settlement Period|2024-02-05,1|2024-02-05,2"), "may not be hours"],
    [forecast(`day,period|${numbered("1", 48)}`), "periodHours"],
    [forecast("period (15 min)|1|2"), "may not be hours"],
    [{ "forecast.csv": "period,D\n-,MW\n1,100" }, "row 2: holds no number"],
    [{ ...forecast(hours), "loads.csv": "id,bus" }, "at least one load"],
    [{ ...forecast(hours), "storage.csv": "" }, "is empty"],
    [
      { ...forecast(hours), "lines.csv": "id,from,to,reactance\nL,A,Cali,1\nM,A,Cali,1\nN,A,CALI,1" },
      'row 4, column "to": nothing else is at bus "CALI"',
    ],
    [forecast("day|1|2"), "may not be hours"],
    [forecast("date,period|2024-02-05,24|2024-02-07,1"), "leaves a gap"],
    [{ ...forecast(hours), ...about(0.5) }, "the rows are 1 hour apart, but periodHours is 0.5"],
    [forecast("time|00:00-01:00|02:00-03:00"), "a gap of 2 hours where a period is 1 hour"],
    [forecast("time|00:00-01:00|01:00-02:00|02:00-02:30"), "does not last 1 hour"],
    [forecast("time|03:00|02:00|01:00|00:00"), "out of order"],
    [forecast("local time|2024-03-24 00:00|2024-03-24 01:00|2024-03-24 03:00"), "a gap of 2 hours"],
    [forecast("Time (UTC)|2024-03-31 00:00|2024-03-31 01:00|2024-03-31 03:00"), "a gap of 2 hours"],
    [forecast("time|2024-03-31T00:00Z|2024-03-31T01:00Z|2024-03-31T03:00Z"), "a gap of 2 hours"],
    [forecast("Hour Ending|01|02|02X|03"), '"02X" is repeated. If the clocks changed, add the date'],
    [forecast("Date,HE,DSTFlag|11/10/2024,01:00,N|11/10/2024,02:00,N|11/10/2024,02:00,Y"), "is repeated"],
    [forecast("time|2024-11-03 13:00|2024-11-03 14:00|2024-11-03 14:00"), "is repeated"],
    [forecast(on("11/03/2024,", "Date,Time|01:00|02:00|02:00|02:00")), "is repeated"],
    [forecast(on("11/03/2024,", "Date,Time|01:00|02:00|04:00")), "a gap of 2 hours"],
    [forecast(on("11/04/2024,", "Date,Delivery Hour,Delivery Interval|1,3|1,4|2,1|2,3")), "a gap of 30 minutes"],
    [forecast("time|2024-02-30 01:00|2024-02-30 02:00"), "neither a period number nor a time"],
    [forecast("Nr|1|2"), 'head it "period"'],
    [forecast(hours, "# Site output, simulated\n# Times are UTC and power is in kW\n"), "row 2: states kW"],
    [forecast(hours, '# {"units": {"time": "UTC", "electricity": "kW"}}\n'), "states kW"],
    [forecast(hours, "Demanda en kilovatios\n"), "states kilovatios"],
    [forecast("kW|00:00|01:00"), "row 1: states kW"],
    [forecast("MWh|00:00|00:30"), "states MWh"],
    [forecast(hours, ",GWh\n"), "states GWh"],
    [{ "forecast.csv": "period,D\n1,100\n# Source: ours, all in GW\n" }, "row 3: states GW"],
    [{ "forecast.csv": "period,D\n1,100\nAll values in GW\n" }, "states GW"],
    [{ "forecast.csv": "period,D\n,kW\n1,100\n" }, "states kW"],
    [{ ...forecast(hours), "generators.csv": `Units [kW]\n${grid["generators.csv"]}` }, "states kW"],
    [{ "forecast.csv": "time,D (MWh)\n00:00,1\n00:15,1" }, '"MWh" depends on the length of a period'],
    [forecast("time|00:00|00:15", "Energy in MWh\n"), "Divide the values by 0.25"],
    [{ "forecast.csv": "Id,Values_Hour01,Values_Hour02,Values_Hour03,Date\nD,1,2,3,2024-02-05" }, "across the columns"],
    [{ "forecast.csv": "id,1,2,3\nD,7,8,9" }, "across the columns"],
    [{ "forecast.csv": "time,id,value\n00:00,D,1\n01:00,D,2" }, "the ids stand in the rows"],
    [{ "forecast.csv": "period,Demand\n1,100" }, 'Did you mean "D"?'],
    [{ "forecast.csv": "period,D\n1,\n2,\n3,\n4,\n5," }, "a number is missing. The same in 4 more places"],
    [{ ...forecast(hours), "loads.csv": undefined }, "this table is missing"],
    [{ ...forecast(hours), "generators.csv": undefined }, "this table is missing"],
    [{ ...forecast(hours), "loads.csv": "name,bus\nD,A" }, "unknown column"],
    [{ ...forecast(hours), "generators.csv": "id,bus,capacity,variableCost\nG,A,1,1" }, "pMax"],
    [
      {
        ...forecast(hours),
        "generators.csv": "id,bus,pMin,pMax,variableCost,initialHours,initialPower\nG,A,5,9,1,x,0",
      },
      "is text",
    ],
    [{ "generators.csv": undefined, "ext_grid.csv": "", "trafo.csv": "" }, "layout of pandapower"],
  ])("one problem %#", async (files, message) => {
    const text = await refusal(() => load(files));
    expect(text).toContain(message);
    expect(text).not.toContain("\n");
  });
});
