// What the user did, on its way to the server.
//
// Streamlit keeps only the latest value of a component, and may cut a run short. So each event is
// numbered, and is sent again with every later one until the server says that it has handled it.

export class Outbox {
  events = [];
  lastNumber = 0;

  connect(setStateValue, handled) {
    this.setStateValue = setStateValue;
    this.events = this.events.filter((event) => event.number > handled);
    this.lastNumber = Math.max(this.lastNumber, handled);
  }

  send(type, details = {}) {
    this.events.push({ ...details, type, number: ++this.lastNumber });
    this.setStateValue("events", structuredClone(this.events));
  }

  waiting(type) {
    return this.events.filter((event) => event.type === type);
  }
}
