// What the user did, on its way to the server.
//
// Streamlit keeps only the latest value of a component, and may cut a run short. So each event is
// numbered, and is sent again with every later one until the server says that it has handled it.

export class Outbox {
  events = [];
  sender = Math.random().toString(36).slice(2);
  lastNumber = 0;
  handled = 0;

  connect(setStateValue, handledBySender) {
    this.setStateValue = setStateValue;
    this.handled = handledBySender[this.sender] ?? 0;
    this.events = this.events.filter((event) => event.number > this.handled);
  }

  send(type, details = {}) {
    this.events.push({ ...details, type, sender: this.sender, number: ++this.lastNumber });
    this.setStateValue("events", structuredClone(this.events));
  }

  waiting(type) {
    return this.events.filter((event) => event.type === type);
  }
}
