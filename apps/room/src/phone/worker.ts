import { Phone, type Command, type Memory } from './phone';

/** The page's first message is its memory, and the others are commands. */
onmessage = ({ data: memory }: MessageEvent<Memory>) => {
  const phone = new Phone(
    new URL(`./${location.search}`, location.href),
    memory,
    (report) => postMessage(report),
    WebSocket,
  );
  onmessage = ({ data: command }: MessageEvent<Command>) => phone.obey(command);
};
